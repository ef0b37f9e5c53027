"""MISO's rules, dates and peaks as they stand for a planning year."""

from markets.miso.models import CoincidentPeak
from markets.models import PlanningYear
from markets.queries import overrides_for
from rulebook.errors import RuleError
from rulebook.miso import calendar
from rulebook.miso.parameters import MisoRules
from rulebook.miso.timeline import Timeline, timeline
from rulebook.periods import Season

__all__ = ["coincident_peak", "overrides_for", "rules_for", "timeline_for"]


def rules_for(year: PlanningYear) -> MisoRules:
    return MisoRules.for_year(year.period, overrides_for(year))


def timeline_for(year: PlanningYear) -> Timeline:
    return timeline(rules=rules_for(year)).result


def coincident_peak(year: PlanningYear, season: Season | str) -> CoincidentPeak:
    """The season's peak within the year's load data. Another year's never stands in for it."""
    season = Season(season)
    source = calendar.load_data_year(year.period, season)
    days = (source.first_day_of(season), source.last_day_of(season))
    try:
        return CoincidentPeak.objects.get(day__range=days)
    except CoincidentPeak.DoesNotExist:
        raise RuleError(
            f"MISO's coincident peak of {source.name_of(season)} hasn't been posted, and "
            f"{year.period.name_of(season)} is worked out from it. Ask the operator to enter it."
        ) from None
