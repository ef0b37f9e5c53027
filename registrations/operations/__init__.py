"""Every write to a registration. Each is one transaction, with the registration's row locked."""
