"""From times as written to intervals on the one true clock."""
