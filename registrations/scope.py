"""The registration that an address names, as its reader may see it. Pages and the API share it."""

from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from core.users import signed_in
from participants.models import User
from registrations import programmes, queries
from registrations.case import Case
from registrations.findings import Finding
from registrations.models import Registration, Review, Revision
from registrations.programmes import Programme
from registrations.standing import Standing


class InRegistration:
    """For a view whose address has a `registration_id`, and may have `?revision=`."""

    request: Any
    kwargs: dict[str, Any]
    # The key of the only programme that the view serves, if it is one market's.
    programme_key = ""

    @property
    def user(self) -> User:
        return signed_in(self.request)

    @cached_property
    def registration(self) -> Registration:
        visible = queries.visible_to(self.user)
        if self.programme_key:
            visible = visible.filter(resource__programme=self.programme_key)
        registration = get_object_or_404(visible, pk=self.kwargs["registration_id"])
        # For the rest of this request: see `core.zones`.
        timezone.activate(registration.planning_year.market_rules.zone)
        registration.only_shown = self.request.method == "GET"
        return registration

    @cached_property
    def standing(self) -> Standing:
        return Standing(self.user, self.registration)

    @cached_property
    def revision(self) -> Revision:
        number = self.request.GET.get("revision")
        if not number:
            revision = self.standing.latest_revision()
        elif number.isdecimal() and len(number) < 5:
            revision = get_object_or_404(self.standing.revisions(), number=number)
        else:
            raise Http404
        return self._joined(revision)

    def _joined(self, revision: Revision) -> Revision:
        """So that neither is fetched again through the other."""
        revision.registration = self.registration
        for name in ("draft", "submitted", "in_force"):
            if getattr(self.registration, f"{name}_id") == revision.pk:
                setattr(self.registration, name, revision)
        return revision

    @property
    def programme(self) -> Programme[Any]:
        return programmes.of(self.registration)

    @cached_property
    def case(self) -> Case:
        return programmes.shared_case_of(self.revision)

    @cached_property
    def findings(self) -> list[Finding]:
        return programmes.findings_of(self.case) if self.standing.sees_everything else []

    @cached_property
    def earlier(self) -> Revision | None:
        """What this revision is compared with: the one before it, or else last year's."""
        if previous := self.case.previous:
            return self.standing.revisions().filter(pk=previous.pk).first()
        return self.registration.renews if self.standing.sees_everything else None

    def shown(self) -> bool:
        """Whether this view exists for its reader. It may also refuse them."""
        return True

    def require(self, allowed: bool) -> None:
        """What somebody may not see doesn't exist for them."""
        if not allowed:
            raise Http404

    def require_submitter(self) -> None:
        if not self.standing.may_submit:
            raise PermissionDenied(
                f"Only a submitter at {self.registration.organisation} can do that."
            )


class InReview(InRegistration):
    """For an address that also has a `review_id`. Utilities don't see each other's verdicts."""

    @cached_property
    def review(self) -> Review:
        reviews = (
            Review.objects.filter(ended=False)
            if self.standing.sees_everything
            else queries.reviews_of(self.user)
        )
        reviews = reviews.filter(revision__in=self.standing.revisions()).exclude(
            duty=Review.Duty.DECIDE
        )
        reviews = reviews.select_related("organisation", "revision__assessment").defer(
            "revision__assessment__readings"
        )
        return get_object_or_404(reviews, pk=self.kwargs["review_id"])

    @cached_property
    def revision(self) -> Revision:
        return self._joined(self.review.revision)
