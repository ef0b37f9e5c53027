"""What a utility may earn on its demand response, from the auction's results."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from rulebook import wording
from rulebook.miso.capacity_value import Price
from rulebook.miso.parameters import MisoRules
from rulebook.periods import Season
from rulebook.quantities import ExactMw, cents
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet

# The narrative names the inputs, but its workbook isn't published.
CLAUSE = "Earnings opportunity narrative, Missouri case EO-2023-0136 (formula unconfirmed)"


class SeasonResult(BaseModel):
    model_config = ConfigDict(extra="forbid")

    price: Price
    cleared_mw: ExactMw
    supported: bool
    non_performance_mw: ExactMw = Decimal(0)


@dataclass(frozen=True, kw_only=True)
class Earnings:
    by_season: dict[Season, Decimal]
    total: Decimal


def earnings_opportunity(
    *,
    share: Annotated[Decimal, Field(ge=0, le=1)],
    seasons: Mapping[Season, SeasonResult],
    rules: MisoRules,
) -> Worked[Earnings]:
    work, by_season = Worksheet(CLAUSE), {}
    work.step("The utility's share", wording.percent(float(share)))
    for season in (each for each in Season if each in seasons):
        result = seasons[season]
        days = (rules.year.last_day_of(season) - rules.year.first_day_of(season)).days + 1
        mw = max(result.cleared_mw - result.non_performance_mw, Decimal(0))
        by_season[season] = cents(mw * result.price * days * share * result.supported)
        how = (
            f"{wording.mw(result.cleared_mw)} cleared, less "
            f"{wording.mw(result.non_performance_mw)} that didn't perform, "
            f"at {wording.dollars(result.price)} for {days} days"
        )
        work.step(
            f"{season.label}: {how if result.supported else 'nothing supports it'}",
            wording.dollars(by_season[season]),
        )
    total = cents(sum(by_season.values(), Decimal(0)))
    work.step("Earnings opportunity", wording.dollars(total))
    return work.result(Earnings(by_season=by_season, total=total))


RULE = Rule(
    name="miso.earnings_opportunity",
    version=1,
    title="Earnings opportunity",
    clause=CLAUSE,
    function=earnings_opportunity,
    market=MisoRules,
    needs_year=True,
)
