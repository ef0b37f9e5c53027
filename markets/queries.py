"""Reads of what the operator has laid over any market's rules."""

from typing import Any

from django.db import connection
from django.db.models import QuerySet

from core.viewing import once_a_view
from markets.models import PlanningYear
from participants.models import User
from participants.queries import markets_of
from rulebook.market import MarketRules

# In SQL, because nearly every page, check and calculation asks for it.
_EDITS = """
    SELECT
        (SELECT json_agg(json_build_array(name, value, confirmed, start_year) ORDER BY start_year)
         FROM markets_parametersetting JOIN markets_planningyear y ON y.id = planning_year_id
         WHERE market = %(market)s AND start_year <= %(year)s),
        (SELECT json_object_agg(key, date ORDER BY date, key)
         FROM markets_posteddate WHERE planning_year_id = %(id)s),
        (SELECT json_object_agg(day, is_business_day ORDER BY day)
         FROM markets_holiday WHERE market = %(market)s)
"""


def overrides_for(year: PlanningYear) -> dict[str, Any]:
    """The operator's changes, as `catalogue.run` takes them. Empty when there are none."""
    settings, posted_dates, business_days = _edits(year.pk, year.market, year.start_year)
    # In order of year, so that the latest setting of each parameter is the one left.
    parameters = {
        name: {
            "value": value,
            "confirmed": confirmed,
            "stated_for": str(PlanningYear(market=year.market, start_year=start_year)),
        }
        for name, value, confirmed, start_year in settings or []
    }
    calendar = {"posted_dates": posted_dates, "business_days": business_days}
    return parameters | {name: edits for name, edits in calendar.items() if edits}


@once_a_view
def _edits(pk: int, market: str, start_year: int) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(_EDITS, {"id": pk, "market": market, "year": start_year})
        return cursor.fetchone()


def rules_for(year: PlanningYear) -> MarketRules:
    return year.market_rules.for_year(year.period, overrides_for(year))


@once_a_view
def years_by_id() -> dict[int, PlanningYear]:
    return PlanningYear.objects.in_bulk()


def years_of(user: User) -> QuerySet[PlanningYear]:
    return PlanningYear.objects.filter(market__in=markets_of(user))
