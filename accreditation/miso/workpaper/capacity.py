"""Seasonal Accredited Capacity, from the other sheets' results."""

from collections.abc import Mapping

import xlsxwriter

from accreditation.miso.workpaper.sheet import Cell, Formula, Given, Sheet
from core.models import Calculation
from rulebook.miso.parameters import ACCREDITATION


def write(
    book: xlsxwriter.Workbook,
    worked: Calculation,
    sources: Mapping[str, tuple[Cell, float]],
    *,
    level: Cell | None,
) -> Cell:
    """`sources` has the cell and the value of each figure that is taken from the readings."""
    given, result = worked.inputs, worked.result
    sheet = Sheet(book, "Capacity", title=f"Seasonal Accredited Capacity ({ACCREDITATION})")

    def line(label: str, name: str) -> Cell:
        mw = given.get(name) or 0
        cell, worked_mw = sources.get(name.removesuffix("_mw"), ("", None))
        if worked_mw == mw:
            return sheet.line(label, Formula(cell, mw))
        return sheet.line(label, Given(mw), "As stated. No reading moves it")

    contribution = (
        line("Contribution to coincident peak demand", "peak_contribution_mw")
        if given["peak_contribution_mw"] is not None
        else ""
    )
    limits = (
        [line("Documented or expected reduction", "documented_mw")]
        if given.get("documented_mw") is not None
        else []
    )
    if given["firm_service_level_mw"] is not None:
        level = level or line("Firm service level", "firm_service_level_mw")
        limits.append(f"{contribution}-{level}-{line('Test shortfall', 'shortfall_mw')}")
    elif "tested_mw" in given:
        limits.append(
            f"MAX({line('Reduction in the test', 'tested_mw')},0)*(1{_uplifts(sheet, worked)})"
        )
    if result["cap_mw"] is not None:
        sheet.note("It counts from after the last day without a cap, so the contribution caps it.")
        limits.append(contribution)
    formula = f"MAX(MIN({','.join(limits)}),0)"
    if worked.parameter("gross_up_applied"):
        formula += "".join(
            f"*(1+{sheet.parameter(worked, name)})"
            for name in ("transmission_losses", "planning_reserve_margin")
        )
    most = sheet.line(
        "Most that can be accredited", Formula(formula, result["maximum_mw"]), ACCREDITATION
    )
    if given["requested_mw"] is not None:
        most = f"MIN({most},{line('Requested', 'requested_mw')})"
    return sheet.line(
        "Seasonal Accredited Capacity", Formula(most, result["accredited_mw"]), ACCREDITATION
    )


def _uplifts(sheet: Sheet, worked: Calculation) -> str:
    given, used, terms = worked.inputs, {each["name"] for each in worked.parameters}, ""
    if "maximum_temperature_uplift" in used:
        asked = sheet.line("Uplift requested for temperature", Given(given["temperature_uplift"]))
        terms += f"+MIN({asked},{sheet.parameter(worked, 'maximum_temperature_uplift')})"
    if "maximum_household_uplift" in used:
        asked = sheet.line(
            "Uplift requested for added households", Given(given["household_uplift"])
        )
        before = sheet.line("Households at the test", Given(given["households_at_test"]))
        now = sheet.line("Households now", Given(given["households_now"]))
        most = sheet.parameter(worked, "maximum_household_uplift")
        terms += f"+MIN({asked},MAX({now}/{before}-1,0),{most})"
    return terms
