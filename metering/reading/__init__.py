"""Reads a meter file as the utility gave it."""
