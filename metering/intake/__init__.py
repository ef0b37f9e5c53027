"""Works out what a file would do to the stored readings. Nothing in here writes."""
