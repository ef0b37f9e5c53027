"""MISO's Load Modifying Resources that take part as Demand Resources (BPM-011 §4.2.7)."""
