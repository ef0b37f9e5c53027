import click


@click.command()
def calc() -> None: ...
