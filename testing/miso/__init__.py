"""Real power tests, waivers, deferrals and credit (BPM-011 §4.2.7.10 to §4.2.7.12)."""
