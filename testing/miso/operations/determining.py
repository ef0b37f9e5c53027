from decimal import Decimal

from django.core.exceptions import ValidationError

from core import history
from core.errors import Conflict
from participants.models import User
from registrations import telling, workflow
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.operations import assessing
from registrations.operations.drafting import save_valid
from registrations.operations.locking import locked, save_changed
from testing.miso import questions
from testing.miso.models import Determination


def determine(
    registration: Registration,
    *,
    by: User,
    subject: str,
    approved: bool,
    reason: str,
    mw: Decimal | None = None,
    version: int | None = None,
) -> Determination:
    """Decide one question of the revision in review, or decide it again. The figures follow."""
    workflow.require_operator(by, registration)
    with locked(registration, version=version) as fresh:
        if fresh.status not in Registration.UNDER_REVIEW or fresh.submitted is None:
            raise Conflict("It isn't in review, so nothing was saved.")
        asked = {
            question.subject: question for question, _ in questions.of(LMR.case(fresh.submitted))
        }
        if subject not in asked:
            raise ValidationError({"subject": "This revision doesn't raise that question."})
        if mw is not None and not (approved and asked[subject].figure):
            raise ValidationError({"mw": "No figure goes with this decision."})
        fresh.submitted.miso_determinations.filter(subject=subject).delete()
        decided = save_valid(
            Determination(
                revision=fresh.submitted,
                subject=subject,
                approved=approved,
                mw=mw,
                reason=reason,
                decided_by=by,
            )
        )
        # The reason stays out of the history, which the utilities and the regulator read too.
        summary = f"{decided}: {asked[subject].title}."
        history.record(fresh, by=by, action="determine", summary=summary)
        telling.tell(
            telling.participant(fresh),
            fresh,
            cause=f"determination:{decided.pk}",
            subject="the operator has made a determination",
            body=f"{summary} {reason}",
        )
        save_changed(fresh)
        assessing.reassess_now(fresh, fresh.submitted, cause="The operator made a determination")
    return decided
