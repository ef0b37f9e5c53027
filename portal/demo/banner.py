from typing import Any

from django.http import HttpRequest

from core import clock


def context(request: HttpRequest) -> dict[str, Any]:
    return {"demo": {"now": clock.now}}
