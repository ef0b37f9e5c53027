class ServiceError(Exception):
    """Something cannot start or has stopped. The message says what to do about it."""
