"""Loads and registrations that several of these files need."""

from functools import partial

from core import scans
from core.models import Notice
from registrations import deadlines
from registrations.miso.operations import terms
from registrations.operations import copying
from testing.miso import deferrals
from testing.miso.operations import credit
from tests.scenario import usual_load
from tests.support.clock import frozen, moment
from tests.support.remembering import remembered
from tests.testing.doors import page_text


def times(start, end):
    """An end without a day is on the start's."""
    return {"start": moment(start), "end": moment(end if "-" in end else f"{start[:10]} {end}")}


def usual_but(unusual):
    """For `meter_file`: the usual load, except in the hours from these times."""
    by_hour = {moment(at): mw for at, mw in unusual.items()}
    return lambda at: by_hour.get(at, usual_load(at))


def meters(registration):
    """In the order in which their assets were added."""
    registration.refresh_from_db()
    assets = (registration.draft or registration.submitted).assets.order_by("pk")
    return list(assets.values_list("meter__number", flat=True))


def change(market, registration, **fields):
    terms.change(registration, by=market.owner(registration), **fields)


def renewal_of(market, registration):
    """With the statements that are made afresh each year."""
    renewal = copying.renew(registration, by=market.owner(registration))
    change(market, renewal, not_generation_alone=True, exclusive_rights=True, sustains=True)
    return renewal


def figure_page(market, registration, key):
    market.figures(registration)
    figure = market.case(registration).figures[key, "summer"]
    return page_text(market.owner(registration), "figure", registration, figure.pk)


def deferred(market, *, expected_mw="0.9", **options):
    """Submitted. The usual 0.9 MW needs $10,800 of credit."""
    registration = market.draft(test=None, **options)
    market.defer(registration, expected_mw=expected_mw)
    return market.act("submit", registration)


def accredited_deferral(market, clock, *, april=usual_load, **options):
    """Its credit is posted. It is now 2026-04-20, and April's readings are in."""
    registration = deferred(market, **options)
    owed = deferrals.balance(registration).owed
    credit.record_posting(registration, by=market.operator.user, amount=owed)
    market.accredit(registration)
    clock.set("2026-04-20 09:00")
    for meter in meters(registration):
        market.upload(registration, meter, first="2026-04-13", until="2026-04-16", load=april)
    return registration


usual_deferral = remembered(deferred)
usual_accredited_deferral = remembered(partial(accredited_deferral, clock=frozen))


def ledger(registration):
    return [(line.kind, line.amount) for line in registration.miso_credit.all()]


def scan_at(clock, when):
    clock.set(when)
    scans.run_all()


def told(party, about):
    return list(Notice.objects.filter(recipient=party.user, subject__contains=about).order_by("pk"))


def tasks(party):
    """By title, with their last days."""
    due = deadlines.of(party.organisation)
    return {each.title: each.day.isoformat() for each in due if each.is_task}
