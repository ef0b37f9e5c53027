"""A market clock that runs at real speed from wherever it was last set.

Its distance from real time is kept in a file, which the web server and the workers share.
"""

from datetime import datetime, timedelta
from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.utils import timezone


def now() -> datetime:
    try:
        offset = timedelta(seconds=float(_file().read_text()))
    except FileNotFoundError:
        offset = timedelta()
    return timezone.now() + offset


def set_to(moment: datetime) -> None:
    # Renamed into place, so that no reader finds it half-written.
    draft = _file().with_suffix(f".{uuid4().hex}")
    draft.write_text(str((moment - timezone.now()).total_seconds()))
    draft.replace(_file())


def _file() -> Path:
    return Path(settings.DATA_DIR) / "clock"
