"""The Planning Resource Auction's results. Clearing it is MISO's job, not ours."""
