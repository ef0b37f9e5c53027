from textwrap import dedent

import pytest

from metering.reading import Answers, read_meter_file


@pytest.fixture
def read(tmp_path):
    """Reads made-up text or bytes as a file. The zone is Chicago's unless another is given."""

    def read(content, *, name="usage.csv", timezone="America/Chicago", **answers):
        path = tmp_path / name
        text = isinstance(content, str)
        path.write_bytes(dedent(content).lstrip("\n").encode() if text else content)
        return read_meter_file(path, answers=Answers.from_json({"timezone": timezone, **answers}))

    return read
