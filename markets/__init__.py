"""What each market's operator posts: planning years, places, peaks, calendars and parameters."""
