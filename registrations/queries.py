"""Reads. Each one for a user starts from what that user may see."""

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, When

from core import history
from core.viewing import once_a_view
from markets.models import PlanningYear
from participants.models import Organisation, User
from participants.queries import Ability, organisation_ids, organisations_of
from registrations.models import Assessment, Asset, Extension, Registration, Review, Revision


def visible_to(user: User) -> QuerySet[Registration]:
    """Their organisations' own, and those whose standing revision they were asked to review."""
    own, reviews = organisation_ids(user), reviews_of(user)
    seen = Q(organisation__in=own)
    # Most participants review nothing, and an index then finds their own.
    if reviews_anything(*own):
        seen |= Q(Exists(reviews.filter(revision=OuterRef("submitted"))))
        seen |= Q(Exists(reviews.filter(revision=OuterRef("in_force"))))
    return _named(Registration.objects.filter(seen))


def _named(registrations: QuerySet[Registration]) -> QuerySet[Registration]:
    return registrations.select_related("resource", "organisation", "planning_year")


@once_a_view
def reviews_anything(*organisation_ids: int) -> bool:
    return Review.objects.filter(organisation__in=organisation_ids).exists()


def listed_for(user: User) -> QuerySet[Registration]:
    """With the seasons and capacity in force, or else those of the latest revision they may see."""
    visible = revisions_of(user, Revision.objects.filter(registration=OuterRef("pk")))
    in_force_first = Case(When(pk=F("registration__in_force"), then=0), default=1)
    shown = visible.order_by(in_force_first, "-number")[:1]
    return visible_to(user).annotate(
        seasons=Subquery(shown.values("seasons")),
        capacity_mw=Subquery(shown.values("assessment__capacity_mw")),
    )


def reviews_visible_to(user: User) -> QuerySet[Review]:
    """Their organisations' reviews of each registration's latest submission."""
    latest = Registration.objects.filter(submitted=OuterRef("revision"))
    return (
        reviews_of(user)
        .filter(Exists(latest))
        .defer("revision__assessment__readings")
        .select_related(
            "organisation",
            "assignee",
            "revision__assessment",
            "revision__registration__resource",
            "revision__registration__organisation",
            "revision__registration__planning_year",
        )
    )


def operators_of(user: User) -> QuerySet[Organisation]:
    return organisations_of(user, Ability.REVIEW).filter(
        roles__contains=[Organisation.Role.OPERATOR]
    )


def may_register(user: User) -> bool:
    participants = [Organisation.Role.MARKET_PARTICIPANT, Organisation.Role.ARC]
    return organisations_of(user, Ability.SUBMIT).filter(roles__overlap=participants).exists()


def fellow_reviewers(user: User) -> QuerySet[User]:
    """Those to whom the user can assign a review, themselves included."""
    return User.objects.filter(
        is_active=True,
        memberships__organisation__in=organisation_ids(user, Ability.REVIEW),
        memberships__role__in=Ability.REVIEW.value,
    ).distinct()


def extendable_by(user: User) -> QuerySet[Registration]:
    """Drafts too, which the operator can name by number but can't open."""
    markets = [market for operator in operators_of(user) for market in operator.markets]
    return Registration.objects.filter(planning_year__market__in=markets)


def comparison_for(revision: Revision) -> Assessment | None:
    """What a submitted revision's stale figures would be if they were worked out today."""
    if revision.submitted_at and revision.assessment and revision.assessment.stale:
        return revision.own_assessments.filter(stale=False, finished=True).first()
    return None


def extensions_visible_to(user: User) -> QuerySet[Extension]:
    """An operator's, in its markets, and those of the user's own registrations."""
    operators = organisations_of(user).filter(roles__contains=[Organisation.Role.OPERATOR])
    markets = [market for operator in operators for market in operator.markets]
    return Extension.objects.filter(
        Q(registration__planning_year__market__in=markets)
        | Q(registration__organisation__in=organisation_ids(user))
    ).select_related(
        "granted_by",
        "registration__resource",
        "registration__organisation",
        "registration__planning_year",
    )


def renewable_by(user: User) -> QuerySet[Registration]:
    """Accredited registrations whose next year is set up, and has none of their resource yet."""
    successors = Registration.objects.exclude(status__in=Registration.ENDED).filter(
        resource=OuterRef("resource"),
        planning_year__start_year__gt=OuterRef("planning_year__start_year"),
    )
    own = _named(
        Registration.objects.filter(organisation__in=organisation_ids(user, Ability.SUBMIT))
    )
    next_year = PlanningYear.objects.filter(
        market=OuterRef("planning_year__market"),
        start_year=OuterRef("planning_year__start_year") + 1,
    )
    return own.exclude(in_force=None).filter(Exists(next_year), ~Exists(successors))


def waiting(
    reviews: QuerySet[Review], *, among: QuerySet[Registration] | None = None
) -> QuerySet[Review]:
    before_them = (Registration.objects if among is None else among).filter(
        submitted=OuterRef("revision"), status__in=Registration.UNDER_REVIEW
    )
    return reviews.filter(Exists(before_them), outcome=Review.Outcome.PENDING, ended=False)


def meters_under_review(user: User) -> QuerySet[Asset, int]:
    """A reviewer may open the readings behind a submission, for as long as it stands."""
    reviews = Review.objects.filter(organisation__in=organisation_ids(user), ended=False)
    reviews = reviews.exclude(role=Organisation.Role.RERRA)
    live = Registration.objects.exclude(status__in=Registration.ENDED)
    standing = reviews.filter(
        Exists(live.filter(submitted=OuterRef("revision")))
        | Exists(live.filter(in_force=OuterRef("revision")))
    )
    assets = Asset.objects.filter(revision__in=standing.values("revision"))
    return (assets if reviews.exists() else assets.none()).values_list("meter", flat=True)


def reviews_of(user: User) -> QuerySet[Review]:
    return Review.objects.filter(organisation__in=organisation_ids(user), ended=False)


def revisions_of(user: User, revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    kept = Q(submitted_at__isnull=False) | Q(pk=F("registration__draft"))
    own = Q(registration__organisation__in=organisation_ids(user))
    reviewed = Exists(reviews_of(user).filter(revision=OuterRef("pk")))
    return revisions.filter(kept & own | reviewed).order_by("-number")


def history_seen_by(user: User) -> list[history.Subjects]:
    """Utilities read a registration's history on its own page, from when they were named."""
    own = Registration.objects.filter(organisation__in=organisation_ids(user))
    deciding = reviews_of(user).filter(duty=Review.Duty.DECIDE).values("revision")
    decided = Registration.objects.filter(Q(submitted__in=deciding) | Q(in_force__in=deciding))
    return [history.Subjects(own), history.Subjects(decided, private=False)]
