import time

import pytest


def eventually(condition, *, seconds=60):
    """The first true value of `condition()`. The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"Still not true after {seconds} seconds: {condition}")
        time.sleep(0.05)
    return value
