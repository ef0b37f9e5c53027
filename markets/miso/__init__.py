"""MISO's own reference data: balancing authorities, CPNodes and coincident peaks."""
