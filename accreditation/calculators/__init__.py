"""Every rule as a what-if calculator. Nothing is stored."""
