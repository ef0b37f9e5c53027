"""Searching a draft's readings for the tests that would earn most (BPM-011 §4.2.7.10)."""
