"""Moving a registration through the workflow."""

from collections.abc import Callable, Sequence

from django.core.exceptions import PermissionDenied, ValidationError

from core import clock
from core.errors import Conflict, Refused
from participants.models import User
from registrations import signals, workflow
from registrations.models import Registration, Review
from registrations.operations import contests, deciding, submitting
from registrations.operations.locking import lock_claims, locked, save_changed
from registrations.operations.move import Move
from registrations.standing import Standing
from registrations.workflow import Takes, Transition

_EFFECTS: dict[str, Callable[[Move], None]] = {
    "submit": submitting.submit,
    "revise": submitting.revise,
    "amend": submitting.amend,
    "discard": submitting.discard,
    "withdraw": submitting.withdraw,
    "accredit": deciding.accredit,
    "return": deciding.return_with_deficiencies,
    "reject": deciding.reject,
    "disown": deciding.disown,
}


def act(
    name: str,
    registration: Registration,
    *,
    by: User,
    version: int | None = None,
    certified: bool = False,
    note: str = "",
    deficiencies: Sequence[str] = (),
    review: Review | None = None,
) -> None:
    """Make the transition of that name, if this person may and its guard allows.

    `review` says under which of their reviews they act, if they have more than one.
    """
    transition = workflow.TRANSITIONS[name]
    require_actor(transition, Standing(by, registration))
    with locked(registration, version=version) as fresh:
        standing = Standing(by, fresh)
        _require_open(transition, standing)
        move = Move(
            registration=fresh,
            by=by,
            transition=transition,
            review=review if review in standing.duties else transition.actor.review_of(standing),
            note=note.strip(),
            deficiencies=[text.strip() for text in deficiencies if text.strip()],
        )
        _require_given(move, certified=certified)
        if transition.takes is Takes.CERTIFICATION:
            submitting.settle_figures(fresh)
        # After the slow part, but before the guard, which looks at what else is claimed.
        lock_claims(fresh.planning_year)
        if problems := transition.obstacles(fresh):
            raise Refused(f"“{transition.label}” isn't possible yet.", problems=problems)
        was_in_force = fresh.in_force_id
        fresh.status = transition.moves[fresh.status]
        fresh.ended_on = clock.today() if fresh.ended else None
        _EFFECTS[name](move)
        save_changed(fresh)
        contests.follow(fresh)
        if fresh.in_force_id != was_in_force:
            signals.in_force_changed.send(Registration, registration=fresh)
        signals.transitioned.send(
            Registration,
            registration=fresh,
            transition=name,
            cause=f"The registration is {fresh.get_status_display().lower()}",
        )
    registration.refresh_from_db()


def _require_open(transition: Transition, standing: Standing) -> None:
    registration = standing.registration
    if registration.status not in transition.moves:
        status = registration.get_status_display().lower()
        raise Conflict(f"“{transition.label}” isn't possible: this registration is {status}.")
    require_actor(transition, standing)


def require_actor(transition: Transition, standing: Standing) -> None:
    if not transition.actor.includes(standing):
        own = ", and never on their own organisation's submission"
        decides = transition.actor is workflow.Actor.OPERATOR
        raise PermissionDenied(
            f"Only {transition.actor.value} can do that{own if decides else ''}."
        )


def _require_given(move: Move, *, certified: bool) -> None:
    match move.transition.takes:
        case Takes.CERTIFICATION if not certified:
            raise ValidationError({"certified": "Certify the registration to submit it."})
        case Takes.REASON if not move.note:
            raise ValidationError({"note": "Give the reason."})
        case Takes.DEFICIENCIES if not move.deficiencies:
            raise ValidationError({"deficiencies": "Say what must be corrected."})
