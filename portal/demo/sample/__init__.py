"""The demo's market. Every name, account and reading in it is made up."""

from django.db import transaction

from portal.demo.sample import last_year, summer, this_year
from portal.demo.sample.cast import Cast
from portal.demo.sample.desk import Desk


@transaction.atomic
def load() -> None:
    """Play a year of the market through the real operations, ending in January 2027."""
    desk = Desk()
    desk.wait_until("2025-12-01")
    cast = Cast()
    accredited = last_year.play(desk, cast)
    summer.play(desk, cast, accredited)
    this_year.play(desk, cast, accredited=accredited)
