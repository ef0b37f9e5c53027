"""MISO's operating year: availability, events, penalties, consequences (BPM-011 §6.5.2)."""
