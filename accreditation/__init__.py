"""Accredited capacity."""
