from pathlib import Path

import click

from portal.cli.options import existing_data, plain_failures


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
@existing_data
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(data: Path | None, arguments: tuple[str, ...]) -> None:
    """Run a Django management command, such as createsuperuser."""
    from portal.services import commands

    with plain_failures():
        commands.manage(arguments, data=data)
