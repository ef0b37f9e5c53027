"""Seasonal Accredited Capacity, and what is done with it (BPM-011 §4.2.7.7 and §4.2.7.8)."""
