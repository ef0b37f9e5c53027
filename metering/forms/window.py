from typing import Any

from django import forms

from core.forms import DateInput
from metering.reading import Direction
from metering.window import Window


class WindowForm(forms.Form):
    """The days and the direction that a meter's page shows. Each may be left out."""

    first = forms.DateField(label="From", required=False, widget=DateInput)
    last = forms.DateField(label="To", required=False, widget=DateInput)
    direction = forms.ChoiceField(
        label="Energy",
        choices=[
            (Direction.DELIVERED, "Delivered to the site"),
            (Direction.RECEIVED, "Sent to the grid"),
        ],
        required=False,
    )

    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", "The last day can't come before the first.")
        return self.cleaned_data

    def window(self, *, bounds: Window) -> Window:
        chosen = self.cleaned_data if self.is_valid() else {}
        return Window(
            chosen.get("first") or bounds.first, chosen.get("last") or bounds.last
        ).within(bounds)

    def chosen_direction(self) -> Direction | None:
        return (
            Direction(self.cleaned_data["direction"])
            if self.is_valid() and self.cleaned_data["direction"]
            else None
        )
