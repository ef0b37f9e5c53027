from collections.abc import Iterable
from dataclasses import dataclass

from core import history
from participants.models import User
from registrations import telling
from registrations.models import Registration, Review
from registrations.workflow import Transition


@dataclass(frozen=True, kw_only=True)
class Move:
    """A transition being made. The registration is locked, and already has its new status."""

    registration: Registration
    by: User
    transition: Transition
    # The review under which a reviewer is acting.
    review: Review | None
    note: str
    deficiencies: list[str]

    def record(self, summary: str, *, private: bool = False) -> None:
        history.record(
            self.registration,
            by=self.by,
            action=self.transition.name,
            summary=summary.strip(),
            private=private,
        )

    def tell(
        self, people: Iterable[User], subject: str, body: str, *, link: str | None = None
    ) -> None:
        others = [person for person in people if person != self.by]
        cause = f"version:{self.registration.version}"
        telling.tell(
            others, self.registration, cause=cause, subject=subject, body=body.strip(), link=link
        )
