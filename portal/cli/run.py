import click


@click.command()
def demo() -> None: ...


@click.command()
def serve() -> None: ...
