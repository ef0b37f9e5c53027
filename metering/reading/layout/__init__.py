"""Where a sheet keeps its readings, inferred from its content."""
