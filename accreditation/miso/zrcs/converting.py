"""A registration's page for confirming its capacity and converting it."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.db.models import QuerySet

from accreditation.miso import queries
from accreditation.miso.models import Holding
from accreditation.miso.zrcs import backing, ledger, operations
from accreditation.miso.zrcs.forms import megawatt_field
from accreditation.queries import capacities
from registrations.forms.base import VersionedForm
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.views.base import RegistrationForm
from rulebook.periods import Season
from testing.miso.scope import InTesting


class SeasonRow(NamedTuple):
    season: Season
    accredited_mw: float
    converted_mw: Decimal
    convertible_mw: float
    cleared_mw: Decimal | None


class Conversion(InTesting, RegistrationForm):
    template_name = "accreditation/miso/conversion.html"
    title = "ZRCs"
    form_class = VersionedForm

    def shown(self) -> bool:
        return self.registration.in_force is not None and super().shown()

    @cached_property
    def in_force(self) -> MisoCase:
        assert self.registration.in_force
        return LMR.case(self.registration.in_force)

    @cached_property
    def rows(self) -> list[SeasonRow]:
        case = self.in_force
        accredited, converted = (
            capacities(case.revision.assessment),
            ledger.converted_mw(self.registration),
        )
        cleared = dict(self.registration.miso_cleared.values_list("season", "cleared_mw"))
        return [
            SeasonRow(
                each,
                accredited.get(each, 0),
                converted[each],
                operations.conversion(case, each).result["zrc_mw"],
                cleared.get(each),
            )
            for each in case.seasons
        ]

    def due_on(self) -> date:
        return self.in_force.deadline("conversion_due")

    def may_convert(self) -> bool:
        in_time = self.in_force.today <= self.due_on()
        return self.standing.may_submit and in_time and any(row.convertible_mw for row in self.rows)

    def excess(self) -> dict[str, Decimal]:
        return backing.excess_mw(self.registration)

    def holdings(self) -> QuerySet[Holding]:
        return queries.holdings_visible_to(self.user).filter(registration=self.registration)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        for row in self.rows:
            if row.convertible_mw:
                form.fields[row.season] = megawatt_field(
                    f"{row.season.label} (MW)", initial=row.convertible_mw
                )
        return form

    def perform(self, form: forms.Form) -> str:
        amounts = dict(form.cleaned_data)
        operations.convert(
            self.registration, by=self.user, version=amounts.pop("version"), mw=amounts
        )
        return self.url("miso-zrcs")
