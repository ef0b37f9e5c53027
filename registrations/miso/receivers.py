"""MISO's own records follow a revision, or a review, wherever it is copied."""

from typing import Any

from django.dispatch import receiver

from registrations import signals, telling
from registrations.miso.models import Terms
from registrations.miso.programme import LMR, acts_as_arc
from registrations.models import Registration, Review, Revision
from registrations.operations import assessing
from registrations.operations.drafting import copy_rows


@receiver(signals.revision_copied)
def copy_terms(source: Revision, target: Revision, **kwargs: Any) -> None:
    if source.registration.resource.programme != LMR.key:
        return
    case = LMR.case(source)
    terms: dict[str, object] = {
        "lse": case.current_lse,
        "by_arc": acts_as_arc(case.organisation, lse=case.current_lse),
    }
    seasonal = {}
    if target.registration.planning_year != case.year:
        names = [
            *case.terms.prior_names.splitlines(),
            source.name,
            case.registration.resource.unique_name,
        ]
        # These are given afresh for each year.
        statements = dict.fromkeys(["not_generation_alone", "exclusive_rights", "sustains"], False)
        terms |= {"prior_names": "\n".join(dict.fromkeys(filter(None, names))), **statements}
        seasonal = {"contribution_mw": None}
    copy_rows(Terms.objects.filter(revision=source), revision=target, **terms)
    copy_rows(source.miso_seasons.all(), revision=target, **seasonal)


@receiver(signals.review_carried)
def carry_verification(source: Review, target: Review, **kwargs: Any) -> None:
    copy_rows(
        source.miso_checks.filter(asset_key__in=target.revision.assets.values("key")), review=target
    )
    if source.miso_contributions.exists():
        copy_rows(
            source.miso_contributions.filter(season__in=target.revision.seasons), review=target
        )
        assessing.assess_now(target.revision, cause="The LSE's peak contribution carried over")


@receiver(signals.transitioned)
def tell_the_lse_in_force(registration: Registration, transition: str, **kwargs: Any) -> None:
    """An amendment that names another LSE doesn't go to the present one for review."""
    in_force, submitted = registration.in_force, registration.submitted
    if (
        transition != "submit"
        or registration.resource.programme != LMR.key
        or not (in_force and submitted)
    ):
        return
    present, named = LMR.case(in_force).current_lse, LMR.case(submitted).terms.lse
    if present != named:
        telling.tell(
            telling.reviewers(in_force.reviews.filter(organisation=present, role="lse")),
            registration,
            cause=f"lse-amended:{submitted.pk}",
            subject="an amendment names another LSE",
            body=f"{registration.organisation} says that its customers are moving from {present} "
            f"to {named}.",
        )
