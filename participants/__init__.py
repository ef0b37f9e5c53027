"""Organisations, users, roles, and who sees what."""
