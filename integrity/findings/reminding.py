"""Undecided findings, where the operator's reviewer will come across them."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Count, OuterRef, Subquery
from django.urls import reverse

from integrity.models import Finding
from integrity.queries import sees_findings
from participants.models import Organisation
from participants.queries import Ability
from registrations import queries
from registrations.deadlines import Deadline, Many, source
from registrations.models import Registration, Review
from registrations.programmes import Caution
from registrations.standing import Standing
from rulebook import wording


def caution(standing: Standing) -> Iterator[Caution]:
    undecided = Finding.objects.filter(
        registration=standing.registration, state__in=Finding.UNDECIDED
    )
    if sees_findings(standing) and (count := undecided.count()):
        text = (
            f"{wording.count(count, 'integrity finding')} to decide. Only the operator sees this."
        )
        yield Caution(text, reverse("registration-findings", args=[standing.registration.pk]))


@source
def _before_deciding(organisation: Organisation) -> Iterator[Many[Any]]:
    """They have no deadline of their own, but are best settled before the review is."""
    if Organisation.Role.OPERATOR not in organisation.roles:
        return
    undecided = Finding.objects.filter(
        registration=OuterRef("revision__registration"), state__in=Finding.UNDECIDED
    ).order_by()
    doubted = Registration.objects.filter(
        pk__in=Finding.objects.filter(state__in=Finding.UNDECIDED).values("registration")
    )
    reviews = queries.waiting(organisation.reviews.filter(duty=Review.Duty.DECIDE), among=doubted)
    counted = undecided.values("registration").annotate(count=Count("pk")).values("count")
    yield Many(
        rows=reviews.annotate(findings=Subquery(counted))
        .select_related("revision__registration__planning_year")
        .order_by("due_on", "pk"),
        deadline=lambda review: Deadline(
            key=f"findings:{review.pk}",
            title=f"Look into {wording.count(review.findings, 'finding')} on "
            f"{review.revision.registration}",
            day=review.due_on,
            link=reverse("registration-findings", args=[review.revision.registration_id]),
        ),
        ability=Ability.REVIEW,
    )
