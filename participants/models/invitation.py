from uuid import uuid4

from django.core.signing import Signer
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse

from core import clock
from participants.models.organisation import Membership, Organisation
from participants.models.user import User


class Invitation(models.Model):
    """An offer of membership to whoever reads an email address."""

    class Status(models.TextChoices):
        OPEN = "open"
        ACCEPTED = "accepted"
        REVOKED = "revoked"
        EXPIRED = "expired"

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Membership.Role)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.UUIDField(default=uuid4, unique=True, editable=False)
    created_at = models.DateTimeField(default=clock.now)
    expires_at = models.DateTimeField()
    accepted_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                Lower("email"),
                "organisation",
                name="one_unanswered_invitation",
                condition=models.Q(accepted_at=None, revoked_at=None),
            ),
            models.CheckConstraint(
                name="invitation_ends_once",
                condition=models.Q(accepted_at=None) | models.Q(revoked_at=None),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.email} to {self.organisation}"

    @staticmethod
    def signer() -> Signer:
        """Links are signed, so that a copy of the database is not enough to make one."""
        return Signer(salt="participants.invitation", sep=".")

    @property
    def link(self) -> str:
        """The secret path, which goes to the invited address and nowhere else."""
        return reverse("invitation", args=[self.signer().sign(self.key.hex)])

    @property
    def status(self) -> Status:
        if self.accepted_at:
            return self.Status.ACCEPTED
        if self.revoked_at:
            return self.Status.REVOKED
        return self.Status.OPEN if clock.now() < self.expires_at else self.Status.EXPIRED

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.OPEN

    @property
    def tone(self) -> str:
        return {"open": "busy", "accepted": "good", "expired": "warn"}.get(self.status, "neutral")
