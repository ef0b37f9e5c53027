from typing import Any

from django import forms

from registrations.forms.base import LinesField, VersionedForm
from registrations.models.discussion import LONGEST_TEXT
from registrations.workflow import Takes, Transition


class TransitionForm(VersionedForm):
    """Asks for whatever the workflow's table says that the transition takes."""

    def __init__(
        self, *args: Any, transition: Transition, certification: str, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        match transition.takes:
            case Takes.CERTIFICATION:
                self.fields["certified"] = forms.BooleanField(label=certification, required=False)
            case Takes.DEFICIENCIES:
                self.fields["deficiencies"] = LinesField(
                    max_length=LONGEST_TEXT,
                    help_text="One a line. Each is answered and closed by itself.",
                )
            case Takes.NOTE | Takes.REASON:
                needed = transition.takes is Takes.REASON
                self.fields["note"] = forms.CharField(
                    label="Reason" if needed else "Note",
                    required=needed,
                    max_length=LONGEST_TEXT,
                    widget=forms.Textarea,
                    help_text="The participant and every reviewer can read it.",
                )
