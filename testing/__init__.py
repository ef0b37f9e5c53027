"""Real power tests and their verification."""
