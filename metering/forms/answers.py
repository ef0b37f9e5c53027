"""What a file leaves open, and corrections to how it was read."""

from typing import Any

from django import forms

from metering import zones
from metering.models import Upload
from metering.reading import Answers, Column, Role, Stamps, Unit

AS_THE_FILE_SAYS = ("", "As the file says")
UNITS = [
    (unit, f"{unit}, {'energy in' if unit.is_energy else 'demand over'} each interval")
    for unit in Unit
]
STAMPS = [(edge, f"The {edge} of its interval") for edge in Stamps]
DATE_ORDERS = [(False, "Month first, as in 12/31/2025"), (True, "Day first, as in 31/12/2025")]
DECIMALS = [(False, "A point, as in 1,234.5"), (True, "A comma, as in 1.234,5")]
CLOCKS = [(False, "Follow daylight saving time"), (True, "Keep standard time all year")]
# A day of five-minute readings fits, and the form stays under Django's limit on fields.
MOST_COLUMNS = 300


def _choice(label: str, choices: list[Any], *, yes_or_no: bool = False) -> forms.ChoiceField:
    return forms.TypedChoiceField(
        label=label,
        choices=[AS_THE_FILE_SAYS, *choices],
        coerce=(lambda text: text == "True") if yes_or_no else str,
        empty_value=None,
        required=False,
    )


class AnswersForm(forms.Form):
    unit = _choice("Unit", UNITS)
    timezone = _choice("Time zone", [])
    stamps = _choice("Each time marks", STAMPS)
    day_first = _choice("Order of dates", DATE_ORDERS, yes_or_no=True)
    decimal_comma = _choice("Decimal mark", DECIMALS, yes_or_no=True)
    standard_time = _choice("The file's clocks", CLOCKS, yes_or_no=True)

    def __init__(self, *args: Any, upload: Upload, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.given = Answers.from_json(upload.answers)
        self.initial = self.given.to_json()
        understood = upload.understood
        self.columns = understood.columns[:MOST_COLUMNS] if understood else ()
        self.first_rows = understood.first_rows if understood else ()
        self._field("timezone").choices = [
            AS_THE_FILE_SAYS,
            *zones.choices(current=self.given.timezone),
        ]
        self.asked = {question["field"]: question["prompt"] for question in upload.questions}
        for name in self.asked.keys() & self.fields.keys():
            self._ask(self._field(name), prompt=self.asked[name])
        for column in self.columns:
            self.fields[_role_name(column)] = self._role_field(column)

    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.base_fields if name in self.asked]

    def corrections(self) -> list[forms.BoundField]:
        return [self[name] for name in self.base_fields if name not in self.asked]

    def roles(self) -> list[forms.BoundField]:
        return [self[_role_name(column)] for column in self.columns]

    def clean(self) -> None:
        loads = {Role.DELIVERED, Role.RECEIVED} & set(self.cleaned_data.values())
        if "roles" in self.asked and not loads:
            raise forms.ValidationError("Mark the column that holds the load as “Delivered”.")

    def answers(self) -> Answers:
        """Only a role that the user changed is an answer. The rest stay the reader's to infer."""
        changed = {
            column.index: role
            for column in self.columns
            if (role := self.cleaned_data[_role_name(column)]) and role != self._role(column)
        }
        return Answers.from_json(self.cleaned_data | {"roles": {**self.given.roles, **changed}})

    def _field(self, name: str) -> Any:
        return self.fields[name]

    def _ask(self, field: Any, *, prompt: str) -> None:
        field.required, field.help_text = True, prompt
        field.error_messages["required"] = "Choose one."
        field.choices = [("", "Choose one"), *field.choices[1:]]

    def _role(self, column: Column) -> Role:
        undecided = "roles" in self.asked and column.role is Role.DELIVERED
        return self.given.roles.get(column.index, Role.IGNORED if undecided else column.role)

    def _role_field(self, column: Column) -> forms.ChoiceField:
        return forms.ChoiceField(
            label=f"What column {column.index + 1} holds",
            choices=[(role, role.label) for role in Role],
            initial=self._role(column),
            required=False,
        )


def _role_name(column: Column) -> str:
    return f"role_{column.index}"
