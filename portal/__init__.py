"""Settings, URLs, the command line, the embedded services, home pages and the sample market."""
