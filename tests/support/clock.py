"""A market clock that stands still wherever a test puts it."""

from datetime import datetime, timedelta, timezone

EST = timezone(timedelta(hours=-5), "EST")
DEFAULT_TIME = "2026-01-20 09:00"


def moment(when: str | datetime) -> datetime:
    """Text without an offset is read as Eastern Standard Time."""
    if isinstance(when, datetime):
        assert when.tzinfo, "Give an aware datetime, or text."
        return when
    parsed = datetime.fromisoformat(when)
    return parsed if parsed.tzinfo else parsed.replace(tzinfo=EST)


class FrozenClock:
    def __init__(self) -> None:
        self.set(DEFAULT_TIME)

    def set(self, when: str | datetime) -> None:
        self._now = moment(when)

    def advance(self, **duration: float) -> None:
        self._now += timedelta(**duration)

    def now(self) -> datetime:
        return self._now


frozen = FrozenClock()
now = frozen.now
