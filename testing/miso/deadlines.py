"""What credit and deferred tests ask of the participant and of the operator."""

from collections.abc import Iterator

from django.db.models import F, Max, QuerySet
from django.urls import reverse

from markets.miso.models import MARKET
from participants.models import Organisation
from participants.queries import Ability
from registrations import deadlines
from registrations.deadlines import Deadline
from registrations.miso.programme import LMR
from registrations.models import Registration
from rulebook import wording
from testing.miso import deferrals
from testing.miso.evidence import Route
from testing.miso.models import CreditEntry, DeferredTest


@deadlines.source
def _participant(organisation: Organisation) -> Iterator[Deadline]:
    own = Registration.objects.filter(resource__organisation=organisation)
    for line in _last_lines().filter(registration__in=own, required__gt=F("held")):
        registration = line.registration
        assert registration.submitted
        yield Deadline(
            key=f"credit:{registration.pk}",
            title=f"Post {wording.dollars(line.owed)} of credit for {registration}",
            day=LMR.case(registration.submitted).deadline("credit_due"),
            link=_link(registration),
        )
    for registration in own.filter(in_force__miso_demonstration__route=Route.DEFERRAL):
        assert registration.in_force
        schedule = deferrals.schedule(LMR.case(registration.in_force))
        if coming := next(
            (each for each in schedule if each.deficiency_mw and not each.passed), None
        ):
            yield Deadline(
                key=f"deferred-test:{registration.pk}",
                title=f"Submit the deferred test of {registration} for {coming.season}",
                day=coming.due_on,
                link=_link(registration),
            )
    drafts = own.filter(
        status__in=Registration.EDITABLE, draft__miso_demonstration__route=Route.DEFERRAL
    )
    for registration in drafts.filter(draft__miso_demonstration__notice=None):
        assert registration.draft
        yield Deadline(
            key=f"deferral-notice:{registration.pk}",
            title=f"Give the deferral notice for {registration}",
            day=LMR.case(registration.draft).deadline("deferral_notice_due"),
            link=reverse("miso-test", args=[registration.pk]),
        )


@deadlines.source
def _operator(organisation: Organisation) -> Iterator[Deadline]:
    if Organisation.Role.OPERATOR not in organisation.roles or MARKET not in organisation.markets:
        return
    waiting = DeferredTest.objects.filter(
        state=DeferredTest.State.SUBMITTED, revision=F("revision__registration__in_force")
    )
    for test in waiting:
        registration = test.revision.registration
        yield Deadline(
            key=f"verify-test:{test.pk}",
            title=f"Verify the deferred test of {registration}",
            day=test.answer_due_on,
            link=_link(registration),
            ability=Ability.REVIEW,
        )
    for line in _last_lines().exclude(release_due_on=None):
        assert line.release_due_on
        yield Deadline(
            key=f"release:{line.registration_id}",
            title=f"Release {wording.dollars(line.releasable)} of credit for {line.registration}",
            day=line.release_due_on,
            link=_link(line.registration),
            ability=Ability.REVIEW,
        )


def _last_lines() -> QuerySet[CreditEntry]:
    last = (
        CreditEntry.objects.order_by()
        .values("registration")
        .annotate(last=Max("pk"))
        .values("last")
    )
    return CreditEntry.objects.filter(pk__in=last).select_related("registration__planning_year")


def _link(registration: Registration) -> str:
    return reverse("miso-credit", args=[registration.pk])
