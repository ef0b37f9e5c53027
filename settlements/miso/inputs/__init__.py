"""Prices, RSG rates and LSE loads, as the operator imports them."""
