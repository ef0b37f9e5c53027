from registrations.miso.scope import InMiso
from testing.miso.evidence import Evidence


class InTesting(InMiso):
    """Tests, waivers and credit are between the participant and the operator."""

    @property
    def evidence(self) -> Evidence:
        return self.case.part(Evidence)

    def shown(self) -> bool:
        return self.standing.sees_everything and super().shown()
