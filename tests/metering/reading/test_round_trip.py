"""Whatever forms a load is written in, the same load is read back."""

import pytest

from tests.metering.reading.forms import Form


@pytest.mark.parametrize("seed", range(80))
def test_a_known_load_is_read_back(read, seed):
    form = Form(seed)

    file = read(form.content, **form.answers)

    assert sorted(channel.meter for channel in file.channels) == list(form.watts)
    for channel in file.channels:
        watts = (channel.mw * 1e6).round().tolist()
        assert (
            dict(zip(channel.start_epoch.tolist(), watts, strict=True)) == form.watts[channel.meter]
        )
        assert set(channel.length_seconds.tolist()) == {form.minutes * 60}
    assert file.warnings == ()
