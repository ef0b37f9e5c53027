from pathlib import Path

import click

from portal.cli.options import existing_data, plain_failures


@click.command()
@existing_data
def verify(data: Path | None) -> None:
    """Replay every stored calculation, and fail if one differs."""
    from portal.services import commands, folder

    with plain_failures():
        commands.manage(["verify_calculations"], data=folder.existing(data))
