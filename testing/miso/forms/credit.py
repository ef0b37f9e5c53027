from django import forms

from core.forms import DateInput
from registrations.forms.base import EitherField
from registrations.forms.discussion import long_text
from testing.miso.models import Forfeiture


class ReleaseForm(forms.Form):
    amount = forms.DecimalField(label="Amount ($)", max_digits=16, decimal_places=2)
    reference = forms.CharField(
        max_length=200, required=False, help_text="Of the payment or the letter of credit."
    )


class PostingForm(ReleaseForm):
    received_on = forms.DateField(widget=DateInput)


class ForfeitureForm(forms.ModelForm[Forfeiture]):
    class Meta:
        model = Forfeiture
        fields = ["forfeited_mw"]


class TestDecisionForm(forms.Form):
    verified = EitherField(label="Decision", yes="Verify the test", no="Reject the test")
    note = long_text("Note or reason", required=False)
