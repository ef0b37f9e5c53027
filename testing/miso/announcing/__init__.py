"""Notices of tests to come, which MISO asks for above 20 MW (BPM-011 §4.2.7.10)."""
