"""What a resource would have consumed but for a test or an event (BPM-011 §4.2.7.9)."""
