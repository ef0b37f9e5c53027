"""Importing results. A file is taken whole or not at all, and a later one corrects it."""

from collections import defaultdict
from decimal import Decimal
from operator import itemgetter
from typing import Any

from django import forms
from django.core.files import File
from django.db import transaction
from django.urls import reverse

from accreditation.miso.auction import sheets as columns
from accreditation.miso.models import Auction, ClearedCapacity, Price, Use
from accreditation.miso.zrcs.operations import offer_window
from accreditation.queries import require_operator
from core import clock, history, notices
from core.errors import Refused
from core.templatetags.figures import moment
from markets.models import PlanningYear
from participants.models import Organisation, User
from participants.queries import Ability, members_of
from registrations import sheets
from rulebook import wording


@transaction.atomic
def import_results(
    year: PlanningYear,
    *,
    by: User,
    prices: "File[Any] | None" = None,
    cleared: "File[Any] | None" = None,
) -> int:
    """Gives the number of rows."""
    require_operator(by, year.market)
    if clock.now() < (closes := offer_window(year).end):
        raise Refused(f"The auction for {year} doesn't close until {moment(closes)}.")
    if not (prices or cleared):
        raise Refused("Choose a file of prices, one of cleared capacity, or both.")
    priced = _import_prices(year, by=by, file=prices) if prices else 0
    return priced + (_import_cleared(year, by=by, file=cleared) if cleared else 0)


def _import_prices(year: PlanningYear, *, by: User, file: "File[Any]") -> int:
    """A zone and season that the file lacks keep the price that they have."""
    rows = _rows(file, columns.PriceRow(), columns.PRICE_ALIASES, key=("zone", "season"))
    origin = f"Imported by the operator from {file.name}"[:300]
    Price.objects.bulk_create(
        [
            Price(
                planning_year=year,
                zone=row["zone"],
                season=row["season"],
                per_mw_day=row["price"],
                origin=origin,
            )
            for row in rows
        ],
        update_conflicts=True,
        unique_fields=["planning_year", "zone", "season"],
        update_fields=["per_mw_day", "origin"],
    )
    listed = "; ".join(
        f"{row['zone']} {row['season']} {wording.dollars(row['price'])}" for row in rows
    )
    history.record(
        year, by=by, action="prices", summary=f"Imported prices from {file.name}: {listed}."
    )
    return len(rows)


def _import_cleared(year: PlanningYear, *, by: User, file: "File[Any]") -> int:
    """The file is the whole result: an offer that it doesn't list didn't clear."""
    # First, since its row also keeps two imports from running at once.
    Auction.objects.update_or_create(
        planning_year=year, defaults={"imported_by": by, "imported_at": clock.now()}
    )
    # So that none is withdrawn, as having cleared nothing, while this clears some of it.
    offering = year.registrations.filter(
        pk__in=columns.offers_of(year).values("holding__registration")
    )
    list(offering.select_for_update(no_key=True).order_by("pk").values("pk"))
    rows = _rows(
        file, columns.ClearedRow(year), columns.CLEARED_ALIASES, key=("resource", "season")
    )
    cleared = {(row["resource"].pk, row["season"]): row["cleared_mw"] for row in rows}
    ClearedCapacity.objects.filter(registration__planning_year=year).delete()
    ClearedCapacity.objects.bulk_create(
        ClearedCapacity(registration_id=pk, season=season, cleared_mw=cleared.get((pk, season), 0))
        for pk, season in columns.offered_mw(year)
    )
    offers = _share_among_offers(year, cleared)
    listed = "; ".join(
        f"{row['resource'].resource} {row['season']} {wording.mw(row['cleared_mw'])}"
        for row in rows
    )
    entry = history.record(
        year,
        by=by,
        action="cleared",
        summary=f"Imported cleared capacity from {file.name}: {listed}.",
    )
    _tell(year, offers, cause=f"results:{entry.pk}")
    return len(rows)


def _rows(
    file: "File[Any]", form: forms.Form, aliases: dict[str, list[str]], *, key: tuple[str, str]
) -> list[dict[str, Any]]:
    sheets.require_size(file)
    checked = sheets.read(file, form, name=str(file.name), aliases=aliases)
    checked.reject_repeats(itemgetter(*key), name="season")
    return sheets.all_or_none(checked, name=str(file.name))


def _share_among_offers(year: PlanningYear, cleared: dict[tuple[int, str], Decimal]) -> list[Use]:
    """The cheapest of a resource's offers clears first, and of equals the earliest."""
    left = defaultdict(Decimal, cleared)
    offers = list(
        columns.offers_of(year)
        .select_related("holding__organisation", "holding__registration__resource")
        .order_by("price", "pk")
    )
    for offer in offers:
        key = (offer.holding.registration_id, offer.holding.season)
        offer.cleared_mw = min(offer.mw, left[key])
        left[key] -= offer.cleared_mw
    Use.objects.bulk_update(offers, ["cleared_mw"], batch_size=1000)
    return offers


def _tell(year: PlanningYear, offers: list[Use], *, cause: str) -> None:
    lines = defaultdict[Organisation, list[str]](list)
    for offer in offers:
        holding = offer.holding
        result = f"{wording.mw(offer.cleared_mw or 0)} of {wording.mw(offer.mw)} cleared"
        lines[holding.organisation].append(f"{holding.resource_name}, {holding.season}: {result}")
    for organisation, results in lines.items():
        notices.notify(
            members_of(organisation, Ability.SUBMIT),
            cause=f"{cause}:{organisation.pk}",
            subject=f"The auction's results for {year}",
            body="\n".join(results),
            link=f"{reverse('zrcs')}?planning_year={year.pk}",
        )
