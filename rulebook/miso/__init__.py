"""MISO's rules for Demand Resources, from its Resource Adequacy manual, BPM-011."""
