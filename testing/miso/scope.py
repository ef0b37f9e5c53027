from functools import cached_property

from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.miso.scope import InMiso
from testing.miso.evidence import Evidence


class InTesting(InMiso):
    """Tests, waivers and credit are between the participant and the operator."""

    @property
    def evidence(self) -> Evidence:
        return self.case.part(Evidence)

    @cached_property
    def governing(self) -> MisoCase:
        """The revision in force, even while it is being amended. Until there is one, the latest."""
        in_force = self.registration.in_force
        return LMR.case(in_force) if in_force else self.case

    def shown(self) -> bool:
        return self.standing.sees_everything and super().shown()
