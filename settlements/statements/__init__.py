"""Monthly statements, and disputes of their lines."""
