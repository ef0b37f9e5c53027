from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import Any

import django_tables2 as tables
from django import forms as django_forms
from django.contrib import messages
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.views.generic import TemplateView

from accreditation.isone import capacity, standing
from accreditation.isone.models import Filing, Qualification
from accreditation.isone.pages import (
    ByYear,
    MarketList,
    MarketPage,
    ResourceForm,
    ResourceList,
    ResourcePage,
)
from accreditation.isone.qualifying import filings, forms, notices, windows
from core.tables import DayColumn, MegawattColumn
from core.templatetags import figures
from markets.isone.queries import rules_for
from registrations.findings import listed
from registrations.forms.base import trimmed
from registrations.isone.rows.pages import Action, FormPage
from rulebook import wording

Kind = Filing.Kind


class PositionColumn(tables.Column):
    def render(self, record: Qualification) -> str:
        return figures.status(*windows.position(record))

    def value(self, record: Qualification) -> str:
        return windows.position(record).words


class NoticeTable(tables.Table):
    name = tables.Column(
        "Resource", accessor="revision__name", linkify=lambda record: record.get_absolute_url()
    )
    organisation = tables.Column("Participant", accessor="resource__organisation__name")
    planning_year = tables.Column(
        "Commitment period",
        linkify=lambda record: record.get_absolute_url(),
        order_by="planning_year__start_year",
    )
    resource_type = tables.Column("Type")
    summer_mw = MegawattColumn("Summer", orderable=False)
    winter_mw = MegawattColumn("Winter", orderable=False)
    respond_by = DayColumn("Challenge by")
    position = PositionColumn("In the auction", empty_values=(), orderable=False)

    class Meta:
        empty_text = (
            "No notice yet. A new resource has one when it is accepted, and an existing one two "
            "weeks before each year's qualification deadline."
        )


def current(qualifications: QuerySet[Qualification]) -> QuerySet[Qualification]:
    return qualifications.filter(current=True).select_related(
        "revision", "resource__organisation", "planning_year", "summer", "winter"
    )


class Notices(ByYear, MarketList):
    title = "Qualification"
    table_class = NoticeTable

    def get_table_data(self) -> QuerySet[Qualification]:
        dates = rules_for(self.year).dates
        self.intro = (
            f"Existing resources are told by {figures.day(dates['existing_notices_due'])}, and new "
            f"ones by {figures.day(dates['new_notices_due'])}. The Forward Capacity Auction is on "
            f"{figures.day(dates['forward_auction'])}."
        )
        return current(
            Qualification.objects.filter(resource__in=self.resources, planning_year=self.year)
        )

    def preload(self, records: Iterable[Qualification]) -> None:
        windows.preload(records)

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"exclude": ["planning_year"]}

    def actions(self) -> list[Action]:
        send = Action(
            "Send the existing resources' notices", self.in_year("isone-notices-send"), True
        )
        return [send] if self.operates else []


class SendNotices(ByYear, MarketPage, FormPage):
    actor, button = "operator", "Send the notices"
    most_named = 20

    def back(self) -> Action:
        return Action(f"Qualification for {self.year}", self.in_year("isone-qualifications"))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.title = f"Send the notices for {self.year}"
        due = figures.day(rules_for(self.year).dates["existing_notices_due"])
        self.intro = (
            f"Waiting: {self.waiting()}. Each notice starts its time to "
            f"challenge. Any that you haven't sent go out by themselves on {due}."
        )
        return super().get_context_data(**kwargs)

    def waiting(self) -> str:
        first = list(islice(notices.awaiting(self.year), self.most_named + 1))
        if len(first) <= self.most_named:
            return listed(first, most=self.most_named) or "none"
        others = notices.untold(self.year).count() - self.most_named
        return f"{', '.join(map(str, first[:-1]))} and up to {others:,} more"

    def save(self, **given: Any) -> None:
        sent = notices.send(self.year, by=self.user)
        messages.success(self.request, f"Sent {wording.count(len(sent), 'notice')}.")


class NoticesOfResource(ResourceList):
    template_name = "accreditation/isone/resource.html"
    title = "Qualification"
    table_class = NoticeTable

    def get_table_data(self) -> QuerySet[Qualification]:
        return current(self.resource.isone_qualifications.all())

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"exclude": ["name", "organisation"]}

    def departure(self) -> Filing | None:
        return standing.departure(self.resource)


class OfNotice(ResourcePage):
    @cached_property
    def notice(self) -> Qualification:
        return get_object_or_404(self.resource.isone_qualifications, pk=self.kwargs["pk"])


class Notice(OfNotice, TemplateView):
    template_name = "accreditation/isone/qualification.html"
    title = "Notice of Qualified Capacity"

    def actions(self) -> list[Action]:
        offered = [
            (Kind.CHALLENGE, "Challenge it", "isone-qualification-challenge"),
            (Kind.TYPE_CHANGE, "Change its type", "isone-qualification-type"),
            (Kind.STATIC, "Bid to de-list", "isone-qualification-bid"),
            (Kind.RETIREMENT, "Retire it", "isone-qualification-retire"),
        ]
        return [
            Action(label, self.url(name, self.notice.pk))
            for kind, label, name in offered
            if self.may_submit and not windows.obstacle(self.notice, kind)
        ]

    def position(self) -> windows.Position:
        return windows.position(self.notice)

    def last_day_to_bid(self) -> object:
        return windows.last_day_to_bid(self.notice)

    def seasons(self) -> list[tuple[str, object, str]]:
        worked = {"Summer": self.notice.summer, "Winter": self.notice.winter}
        return [(name, each, capacity.stand_ins(each)) for name, each in worked.items()]

    def filings(self) -> list[tuple[Filing, str]]:
        return [(each, filings.terms_of(each)) for each in self.notice.filings_of_year]

    def others(self) -> QuerySet[Qualification]:
        same_year = self.resource.isone_qualifications.filter(
            planning_year=self.notice.planning_year
        )
        return same_year.exclude(pk=self.notice.pk)


class File(OfNotice, ResourceForm):
    actor, kind = "submitter", ""

    def back(self) -> Action:
        return Action(str(self.notice), self.notice.get_absolute_url())

    def save(self, **given: Any) -> None:
        given.pop("understood", None)
        filings.file(self.notice, by=self.user, **{"kind": self.kind} | given)


class Challenge(File):
    form_class, kind = forms.ChallengeForm, Kind.CHALLENGE
    title, button = "Challenge the Qualified Capacity", "Send the challenge"
    intro = "Give the figures as you believe they should be."

    def get_initial(self) -> dict[str, Any]:
        return {name: round(getattr(self.notice, name), 6) for name in ("summer_mw", "winter_mw")}


class ChangeType(File):
    form_class, kind = forms.TypeChangeForm, Kind.TYPE_CHANGE
    title, button = "Change its type", "Tell the ISO and open the draft"
    intro = (
        "You get a draft for this commitment period. Attach a Measurement and Verification "
        "Plan for "
        "the new type, and submit it for review."
    )

    def perform(self, form: django_forms.Form) -> str:
        super().perform(form)
        drafts = self.resource.registrations.filter(planning_year=self.notice.planning_year)
        return drafts.latest("pk").get_absolute_url()


class Bid(File):
    form_class = forms.BidForm
    title, button = "Bid to de-list", "Send the bid"


class Retire(File):
    form_class, kind = forms.RetirementForm, Kind.RETIREMENT
    title, button = "Retire it", "Retire it"
    intro = "It leaves the market from this commitment period on. Its earlier obligations stand."


class OfFiling(ResourceForm):
    @cached_property
    def filing(self) -> Filing:
        return get_object_or_404(Filing.objects.of(self.resource), pk=self.kwargs["pk"])

    def back(self) -> Action:
        filed_on = self.filing.qualification
        notice = standing.qualification_for(self.resource, filed_on.planning_year) or filed_on
        return Action(str(notice), notice.get_absolute_url())

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = f"{self.filing}. {filings.terms_of(self.filing)} {self.filing.reason}"
        return super().get_context_data(**kwargs)


class Withdraw(OfFiling):
    actor, title, button = "submitter", "Withdraw a filing", "Withdraw it"

    def save(self, **given: Any) -> None:
        filings.withdraw(self.filing, by=self.user)


class Decide(OfFiling):
    actor, title, button = "operator", "Decide a filing", "Record the decision"

    def get_form_class(self) -> type[django_forms.Form]:
        if self.filing.kind == Kind.TYPE_CHANGE:
            # It is accepted by accrediting its registration.
            self.title, self.button = "Decline a change of type", "Decline it"
            return forms.DeclineForm
        challenge = self.filing.kind == Kind.CHALLENGE
        return forms.ChallengeDecisionForm if challenge else forms.DecisionForm

    def get_initial(self) -> dict[str, Any]:
        return {name: trimmed(getattr(self.filing, name)) for name in ("summer_mw", "winter_mw")}

    def save(self, **given: Any) -> None:
        given.setdefault("accept", False)
        filings.decide(self.filing, by=self.user, **given)
