import click


@click.command()
def meter() -> None: ...
