from functools import cached_property

from django.db.models import F, Q, QuerySet

from core import history
from core.models import HistoryEntry
from participants.models import Organisation, User
from participants.queries import Ability, can, organisation_ids, organisations_of
from registrations import queries
from registrations.models import (
    AssetImport,
    Comment,
    Deficiency,
    Document,
    DocumentRequest,
    Enclosure,
    Figure,
    Registration,
    Review,
    Revision,
)


class Standing:
    """What one user is to one registration that they can see, and so which parts of it they see."""

    def __init__(self, user: User, registration: Registration) -> None:
        self.user = user
        self.registration = registration

    @cached_property
    def _reviews(self) -> QuerySet[Review]:
        return queries.reviews_of(self.user).filter(revision__registration=self.registration)

    @cached_property
    def is_owner(self) -> bool:
        return can(self.user, Ability.VIEW, self.registration.organisation)

    @cached_property
    def may_submit(self) -> bool:
        return can(self.user, Ability.SUBMIT, self.registration.organisation)

    @property
    def may_edit(self) -> bool:
        return self.registration.status in Registration.EDITABLE and self.may_submit

    @cached_property
    def is_operator(self) -> bool:
        return self._reviews.filter(duty=Review.Duty.DECIDE).exists()

    @property
    def sees_everything(self) -> bool:
        """Documents and deficiencies can hold an aggregator's terms, so utilities see neither."""
        return self.is_owner or self.is_operator

    @cached_property
    def duties(self) -> list[Review]:
        """The reviews of the latest submission that they may answer."""
        mine = organisations_of(self.user, Ability.REVIEW)
        reviews = queries.reviews_of(self.user).filter(
            revision=self.registration.submitted_id, organisation__in=mine
        )
        return [review for review in reviews if not self.is_conflicted(review)]

    @property
    def may_decide(self) -> bool:
        """Whether they act for the operator here. That includes a draft that they can't see."""
        market = self.registration.planning_year.market
        staff = queries.operators_of(self.user).filter(markets__contains=[market])
        return staff.exists() and not self._is_party

    def is_conflicted(self, review: Review) -> bool:
        return review.duty == Review.Duty.DECIDE and self._is_party

    @cached_property
    def _is_party(self) -> bool:
        """Nobody decides their own organisation's submission, even after leaving it."""
        return self.is_owner or self.registration.revisions.filter(submitted_by=self.user).exists()

    @cached_property
    def sees_readings(self) -> bool:
        """A regulator sees who is registered, but not how they use power."""
        return self.is_owner or self._reviews.exclude(role=Organisation.Role.RERRA).exists()

    def voices(self) -> QuerySet[Organisation]:
        """The organisations for which they may comment on it."""
        owner = organisations_of(self.user, Ability.SUBMIT).filter(
            pk=self.registration.organisation_id
        )
        reviewers = [review.organisation_id for review in self.duties]
        return Organisation.objects.filter(Q(pk__in=owner) | Q(pk__in=reviewers))

    def revisions(self) -> QuerySet[Revision]:
        """Newest first. A draft that was discarded is gone from view."""
        return queries.revisions_of(self.user, self.registration.revisions.all())

    def latest_revision(self) -> Revision:
        """The one being written or reviewed, or else the one that was decided."""
        registration = self.registration
        pointers = [registration.draft_id, registration.submitted_id, registration.in_force_id]
        standing = registration.revisions.filter(pk__in=[pk for pk in pointers if pk])
        standing = standing.select_related("assessment").defer("assessment__readings")
        return (standing if self.is_owner else standing.filter(reviews__in=self._reviews))[0]

    def documents(self, revision: Revision) -> QuerySet[Document]:
        documents = revision.documents.select_related("uploaded_by")
        return documents if self.sees_everything else documents.none()

    def every_document(self) -> QuerySet[Document]:
        documents = Document.objects.filter(revision__in=self.revisions())
        return documents if self.sees_everything else documents.none()

    def enclosures(self) -> QuerySet[Enclosure]:
        return Enclosure.objects.filter(request__in=self.requests())

    def asset_imports(self) -> QuerySet[AssetImport]:
        imports = AssetImport.objects.filter(revision__registration=self.registration)
        return imports.select_related("job") if self.is_owner else imports.none()

    def figures(self) -> QuerySet[Figure]:
        """Whose workings they may open. What a revision showed while it was a draft is its own."""
        figures = Figure.objects.filter(assessment__revision__in=self.revisions())
        if not self.is_owner:
            figures = figures.filter(
                Q(assessment__gte=F("assessment__revision__assessment")) | Q(assessment__aside=True)
            )
        figures = figures.select_related("calculation", "assessment").defer("assessment__readings")
        return figures if self.sees_readings else figures.none()

    def deficiencies(self) -> QuerySet[Deficiency]:
        deficiencies = self.registration.deficiencies.all()
        return deficiencies if self.sees_everything else deficiencies.none()

    def requests(self) -> QuerySet[DocumentRequest]:
        requests = self.registration.requests.prefetch_related("enclosures")
        return requests if self.sees_everything else requests.none()

    def comments(self) -> QuerySet[Comment]:
        audience = Comment.Audience
        addressed = {
            audience.EVERYONE: True,
            audience.PARTICIPANT: self.is_owner,
            audience.OPERATOR: self.is_operator,
        }
        return self.registration.comments.filter(
            Q(organisation__in=organisation_ids(self.user))
            | Q(audience__in=[each for each, theirs in addressed.items() if theirs])
        ).select_related("author", "organisation")

    def history(self) -> QuerySet[HistoryEntry]:
        """What went before a utility was named can tell of customers that it doesn't serve."""
        entries = history.of(self.registration, private=self.is_owner)
        if self.sees_everything:
            return entries
        return entries.filter(at__gte=self._reviews.earliest("started_at").started_at)
