"""Searches of a resource's readings for the intervals that make its best tests."""
