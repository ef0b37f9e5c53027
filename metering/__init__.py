"""Reading meter files, and storing and serving their readings."""
