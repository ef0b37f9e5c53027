"""Participants and accounts that a finding of fraud has shut out."""
