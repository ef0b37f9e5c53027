"""What a utility's regulator lets it earn on the demand response that it clears."""
