"""A Demand Resource's performance when it is called (BPM-011 §6.5.2)."""
