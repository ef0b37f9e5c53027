from typing import Any

from django.http import HttpRequest

from core import clock
from portal.demo import people
from rulebook.periods import DAY


def context(request: HttpRequest) -> dict[str, Any]:
    """Functions, so that a page without the banner makes no query."""
    return {
        "demo": {
            "now": clock.now,
            "tomorrow": lambda: clock.today() + DAY,
            "people": lambda: [(user.pk, people.describe(user)) for user in people.sample_users()],
        }
    }
