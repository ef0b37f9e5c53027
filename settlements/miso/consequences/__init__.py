"""Investigations of failures, and the disqualifications that follow from them."""
