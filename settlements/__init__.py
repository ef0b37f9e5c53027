"""The ledger, statements, disputes, prices, bans and webhooks, which every market shares."""
