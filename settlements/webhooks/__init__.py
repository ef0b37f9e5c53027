"""Signed messages to a participant's own systems, tried again until they arrive."""
