"""Zonal Resource Credits: converting, using and transferring them (BPM-011 §4.2.7.8)."""
