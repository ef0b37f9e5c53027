"""`python -m bench [NAME...]`: run the benchmarks, and fail if one misses its bound."""

import pkgutil
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import click

import bench


@click.command()
@click.argument("names", nargs=-1)
def main(names: tuple[str, ...]) -> None:
    """Run the benchmarks of these NAMES, or all of them."""
    modules = [each.name for each in pkgutil.iter_modules(bench.__path__) if each.name[0] != "_"]
    if unknown := set(names) - set(modules):
        raise click.BadParameter(f"There is no benchmark named {', '.join(sorted(unknown))}.")
    missed = False
    with TemporaryDirectory(prefix="loadledger-bench-") as folder:
        for name in names or modules:
            if measure := getattr(import_module(f"bench.{name}"), "measure", None):
                click.echo(name)
                for figure in measure(Path(folder)):
                    click.echo(f"  {figure}")
                    missed |= not figure.met
    raise SystemExit(missed)


if __name__ == "__main__":
    main()
