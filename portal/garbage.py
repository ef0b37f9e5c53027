"""When a web process collects its garbage.

Left to itself Python collects in mid-request, when that request's objects are all alive. They pile
up in an older generation, and one visitor in ten then waits 0.1 s or more for them to be freed.
"""

import gc
from typing import Any

from django.core.signals import request_started

# In objects. Few requests keep so many, so Python seldom steps in.
MOST_IN_A_REQUEST = 60_000
WORTH_COLLECTING = 5_000
# Of one generation, for each of the next.
COLLECTIONS = 10


def collect_between_requests() -> None:
    # Or each full collection would go through every module and class.
    gc.freeze()
    gc.set_threshold(MOST_IN_A_REQUEST)
    request_started.connect(collect)


def collect(**kwargs: Any) -> None:
    objects, of_young, of_middle = gc.get_count()
    if objects > WORTH_COLLECTING:
        gc.collect(2 if of_middle >= COLLECTIONS else 1 if of_young >= COLLECTIONS else 0)
