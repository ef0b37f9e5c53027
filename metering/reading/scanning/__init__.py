"""Walks a sheet and gathers its values into series, with their times still as written."""
