"""Capacity by season, added up by zone, LBA, status or resource."""
