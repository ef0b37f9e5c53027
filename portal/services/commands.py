"""One-off Django commands, run against a data folder."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from django.core.management import execute_from_command_line

from portal.services import backing
from portal.services.folder import DataFolder, default_path


@contextmanager
def attached(data: Path | None = None) -> Iterator[DataFolder]:
    """Points Django at a data folder and its services. Enter it before settings are read.

    It joins the services of a running portal, or else runs them until the block ends.
    """
    folder = DataFolder.open(data or default_path())
    with backing.joined_or_started(folder) as environment:
        os.environ.update(environment)
        yield folder


def manage(arguments: Sequence[str], *, data: Path | None = None) -> None:
    """Runs a management command. A failure leaves as SystemExit, with the command's code."""
    chosen = data or os.environ.get("LOADLEDGER_DATA")
    with attached(data) as folder:
        if folder.is_demo and not chosen:
            print(f"Using the demo's data in {folder.path}.", file=sys.stderr)
        execute_from_command_line([sys.argv[0], *arguments])
