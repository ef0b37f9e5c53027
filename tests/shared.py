"""Finds the reference files that are kept beside the project and never committed to it."""

import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_path(relative: str) -> Path:
    """A path under the `shared` folder. Without it a test skips, but in CI it fails."""
    path = SHARED / relative
    if not path.exists():
        reason = f"{relative} is not in the `shared` folder beside the project."
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason, allow_module_level=True)
    return path
