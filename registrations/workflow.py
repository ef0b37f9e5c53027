"""Every move that a registration can make. Buttons, API actions, docs and tests come from here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum

from django.core.exceptions import PermissionDenied

from participants.models import User
from registrations import guards, programmes
from registrations.models import Registration, Review
from registrations.standing import Standing

Status = Registration.Status


class Actor(Enum):
    PARTICIPANT = "the participant's submitter"
    VERIFIER = "a verifying utility's reviewer"
    OPERATOR = "the operator's reviewer"

    def includes(self, standing: Standing) -> bool:
        if self is Actor.PARTICIPANT:
            return standing.may_submit
        return self.review_of(standing) is not None

    def review_of(self, standing: Standing) -> Review | None:
        duty = {Actor.VERIFIER: Review.Duty.VERIFY, Actor.OPERATOR: Review.Duty.DECIDE}.get(self)
        return next((review for review in standing.duties if review.duty == duty), None)


class Takes(Enum):
    """What the person must give."""

    NOTHING = "nothing"
    CERTIFICATION = "certification"
    NOTE = "an optional note"
    REASON = "a reason"
    DEFICIENCIES = "deficiencies"


@dataclass(frozen=True, kw_only=True)
class Transition:
    name: str
    label: str
    # What happens, as the person is told before they confirm.
    consequence: str
    moves: Mapping[str, str]
    actor: Actor
    takes: Takes = Takes.NOTHING
    # Gives the reasons why it can't be done now.
    guard: Callable[[Registration], list[str]] = lambda registration: []
    destructive: bool = False
    # Whether it is the step forward, which stands on the figures.
    advances: bool = False

    def obstacles(self, registration: Registration) -> list[str]:
        further = programmes.of(registration).guards[self.name]
        return [reason for guard in (self.guard, *further) for reason in guard(registration)]

    def open_to(self, standing: Standing) -> bool:
        return standing.registration.status in self.moves and self.actor.includes(standing)


_REFUSED: Mapping[str, str] = {
    Status.IN_REVIEW: Status.REJECTED,
    Status.AMENDMENT_IN_REVIEW: Status.ACCREDITED,
}

_TABLE = [
    Transition(
        name="submit",
        label="Submit",
        consequence="This revision is frozen with its figures, and goes to its reviewers.",
        moves={
            Status.DRAFT: Status.IN_REVIEW,
            Status.RETURNED: Status.IN_REVIEW,
            Status.REVISING: Status.IN_REVIEW,
            Status.AMENDING: Status.AMENDMENT_IN_REVIEW,
        },
        actor=Actor.PARTICIPANT,
        takes=Takes.CERTIFICATION,
        guard=guards.ready_to_submit,
        advances=True,
    ),
    Transition(
        name="accredit",
        label="Accredit",
        consequence="These figures come into force, and the resource gets its unique name.",
        moves=dict.fromkeys(Registration.UNDER_REVIEW, Status.ACCREDITED),
        actor=Actor.OPERATOR,
        takes=Takes.NOTE,
        guard=guards.ready_to_accredit,
        advances=True,
    ),
    Transition(
        name="return",
        label="Return with deficiencies",
        consequence="The participant answers each deficiency and submits a new revision.",
        moves={Status.IN_REVIEW: Status.RETURNED, Status.AMENDMENT_IN_REVIEW: Status.AMENDING},
        actor=Actor.OPERATOR,
        takes=Takes.DEFICIENCIES,
    ),
    Transition(
        name="reject",
        label="Reject",
        consequence="This is final. If it is an amendment, the accredited revision stays in force.",
        moves=_REFUSED,
        actor=Actor.OPERATOR,
        takes=Takes.REASON,
        destructive=True,
    ),
    Transition(
        name="disown",
        label="It names the wrong utility",
        consequence="This rejects the submission, and the utilities that it names no "
        "longer see it.",
        moves=_REFUSED,
        actor=Actor.VERIFIER,
        takes=Takes.REASON,
        destructive=True,
    ),
    Transition(
        name="revise",
        label="Change it",
        consequence="The review waits until you submit again. A change to the assets restarts "
        "every reviewer's clock.",
        moves={Status.IN_REVIEW: Status.REVISING, Status.AMENDMENT_IN_REVIEW: Status.AMENDING},
        actor=Actor.PARTICIPANT,
    ),
    Transition(
        name="amend",
        label="Amend",
        consequence="You get a copy to change. The accredited revision stays in force until the "
        "amendment is decided.",
        moves={Status.ACCREDITED: Status.AMENDING},
        actor=Actor.PARTICIPANT,
        guard=guards.may_amend,
    ),
    Transition(
        name="discard",
        label="Discard the changes",
        consequence="The submitted revision goes back to its reviewers. If it is an amendment, "
        "the whole amendment is dropped and the accredited revision stays in force.",
        moves={Status.REVISING: Status.IN_REVIEW, Status.AMENDING: Status.ACCREDITED},
        actor=Actor.PARTICIPANT,
        destructive=True,
    ),
    Transition(
        name="withdraw",
        label="Withdraw",
        consequence="This is final. Any accredited capacity ends, and the reviewers are told.",
        moves={status: Status.WITHDRAWN for status in Status if status not in Registration.ENDED},
        actor=Actor.PARTICIPANT,
        takes=Takes.REASON,
        destructive=True,
    ),
]

TRANSITIONS = {transition.name: transition for transition in _TABLE}


def open_to(standing: Standing) -> list[Transition]:
    return [transition for transition in _TABLE if transition.open_to(standing)]


def require_operator(user: User, registration: Registration) -> None:
    if not Standing(user, registration).may_decide:
        raise PermissionDenied(
            "Only the operator's reviewer can do that, and never for their own organisation."
        )
