from functools import cached_property

from django.shortcuts import get_object_or_404

from registrations import queries
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Review, Revision
from registrations.scope import InRegistration


class InMiso(InRegistration):
    programme_key = LMR.key

    @cached_property
    def case(self) -> MisoCase:
        return LMR.case(self.revision)


class InReview(InMiso):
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
        return get_object_or_404(reviews, pk=self.kwargs["review_id"])

    @cached_property
    def revision(self) -> Revision:
        return self.review.revision
