"""What credit and deferred tests ask of the participant and of the operator."""

from collections.abc import Iterator
from typing import Any

from django.db.models import F, Max, QuerySet
from django.urls import reverse

from markets.miso.models import MARKET
from participants.models import Organisation
from participants.queries import Ability
from registrations import deadlines, outlines
from registrations.deadlines import Deadline, Due, Many
from registrations.models import Registration
from rulebook import wording
from testing.miso import deferrals
from testing.miso.evidence import Route
from testing.miso.models import CreditEntry, DeferredTest, Demonstration


@deadlines.source_of_owners
def _participant(organisation: Organisation) -> Iterator[Deadline]:
    own = organisation.registrations.all()
    owing = _last_lines(registration__organisation=organisation).filter(required__gt=F("held"))
    owed = {line.registration_id: line.owed for line in owing}
    for each in outlines.of(own.filter(pk__in=owed).exclude(submitted=None)) if owed else []:
        yield Deadline(
            key=f"credit:{each.pk}",
            title=f"Post {wording.dollars(owed[each.pk])} of credit for {each}",
            day=each.deadline("credit_due"),
            link=_link(each.pk),
        )
    for each, coming in deferrals.awaited(own):
        yield Deadline(
            key=f"deferred-test:{each.pk}",
            title=f"Submit the deferred test of {each} for {coming.season}",
            day=coming.due_on,
            link=_link(each.pk),
        )
    unannounced = Demonstration.objects.filter(route=Route.DEFERRAL, notice=None)
    drafts = own.filter(status__in=Registration.EDITABLE, draft__in=unannounced.values("revision"))
    for each in outlines.of(drafts):
        yield Deadline(
            key=f"deferral-notice:{each.pk}",
            title=f"Give the deferral notice for {each}",
            day=each.deadline("deferral_notice_due"),
            link=reverse("miso-test", args=[each.pk]),
        )


@deadlines.source
def _operator(organisation: Organisation) -> Iterator[Due]:
    if Organisation.Role.OPERATOR not in organisation.roles or MARKET not in organisation.markets:
        return
    waiting = DeferredTest.objects.filter(
        state=DeferredTest.State.SUBMITTED, revision=F("revision__registration__in_force")
    ).select_related("revision__registration__planning_year")
    yield Many(
        rows=waiting.order_by("answer_due_on", "pk"),
        deadline=lambda test: Deadline(
            key=f"verify-test:{test.pk}",
            title=f"Verify the deferred test of {test.revision.registration}",
            day=test.answer_due_on,
            link=_link(test.revision.registration_id),
        ),
        ability=Ability.REVIEW,
    )
    releasable = _last_lines().exclude(release_due_on=None).order_by("release_due_on", "pk")
    yield Many(
        rows=releasable.select_related("registration__planning_year"),
        deadline=_of_release,
        ability=Ability.REVIEW,
    )


def _of_release(line: CreditEntry) -> Deadline:
    assert line.release_due_on
    return Deadline(
        key=f"release:{line.registration_id}",
        title=f"Release {wording.dollars(line.releasable)} of credit for {line.registration}",
        day=line.release_due_on,
        link=_link(line.registration_id),
    )


def _last_lines(**which: Any) -> QuerySet[CreditEntry]:
    lines = CreditEntry.objects.filter(**which).order_by()
    last = lines.values("registration").annotate(last=Max("pk")).values("last")
    return CreditEntry.objects.filter(pk__in=last)


def _link(registration_id: int) -> str:
    return reverse("miso-credit", args=[registration_id])
