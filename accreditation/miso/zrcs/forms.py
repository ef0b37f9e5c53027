from typing import Any

from django import forms

from accreditation.miso.models import Use


def megawatt_field(label: str, **options: Any) -> forms.DecimalField:
    return forms.DecimalField(label=label, min_value=0, max_digits=12, decimal_places=6, **options)


class UseForm(forms.ModelForm[Use]):
    class Meta:
        model = Use
        fields = ["kind", "mw", "price", "zone"]


class TransferForm(forms.Form):
    buyer = forms.CharField(max_length=200, help_text="The Market Participant's full name.")
    mw = megawatt_field("MW")
