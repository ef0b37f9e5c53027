import pytest
from celery import current_app


@pytest.fixture
def sent(monkeypatch):
    """The ids of the jobs handed to the broker. None is delivered, as if it lost them all."""
    ids = []
    monkeypatch.setattr(current_app, "send_task", lambda name, args, **options: ids.extend(args))
    return ids
