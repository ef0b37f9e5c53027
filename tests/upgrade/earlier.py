"""`make upgrade-baseline`: keeps the demo's database, as this commit makes it, for later ones."""

import json
import lzma
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from portal.services import backing, postgres, stack
from portal.services.folder import DataFolder
from tests.support import databases

KEPT = Path(__file__).with_name("kept")


def commits():
    return sorted(each.stem for each in KEPT.glob("*.json"))


def rows_of(commit):
    return json.loads((KEPT / f"{commit}.json").read_text())["rows"]


def load(commit, *, into):
    command = [postgres.binary("pg_restore"), "--single-transaction", "--no-owner", "-d", into]
    dump = lzma.decompress((KEPT / f"{commit}.dump.xz").read_bytes())
    subprocess.run(command, input=dump, check=True)


@click.command()
@click.option("--data", type=Path, help="A demo's folder to keep, in place of a new one.")
@click.option("--commit", help="The one that made that folder.")
def main(data, commit):
    with TemporaryDirectory() as new:
        folder = DataFolder.open(data or Path(new), purpose="demo")
        if not data:
            with stack.running(folder, host="127.0.0.1", port=0, workers=1):
                pass
        with backing.joined_or_started(folder) as environment:
            url = environment["DATABASE_URL"]
            dump = subprocess.check_output([postgres.binary("pg_dump"), "-Fc", "-Z0", url])
            rows = {name: len(each) for name, each in sorted(databases.contents(url).items())}
    head = ["git", "rev-parse", "--short", "HEAD"]
    commit = commit or subprocess.check_output(head, text=True).strip()
    size = (KEPT / f"{commit}.dump.xz").write_bytes(lzma.compress(dump))
    manifest = json.dumps({"commit": commit, "rows": rows}, indent=1)
    (KEPT / f"{commit}.json").write_text(manifest + "\n")
    click.echo(f"Kept {sum(rows.values()):,} records in {size:,} bytes.")


if __name__ == "__main__":
    main()
