"""Green Button (NAESB ESPI) XML."""
