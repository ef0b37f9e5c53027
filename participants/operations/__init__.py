"""Every change to people and organisations. Each checks who asks, and is one transaction."""
