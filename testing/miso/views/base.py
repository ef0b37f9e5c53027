from registrations.views.base import DraftForm, RegistrationForm
from testing.miso.scope import InTesting


class TestingForm(InTesting, DraftForm):
    cancel_to = "miso-test"


class SubmitterForm(InTesting, RegistrationForm):
    """What the participant does about an accredited deferral."""

    cancel_to = "miso-credit"

    def shown(self) -> bool:
        self.require(super().shown())
        self.require_submitter()
        return True
