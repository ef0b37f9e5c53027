"""Requests to scale a test up for temperature or for added households (BPM-011 §4.2.7.7)."""
