"""What a season's load asks of a firm service level's test, and the shortfall."""

import xlsxwriter

from accreditation.miso.workpaper import hours
from accreditation.miso.workpaper.sheet import Cell, Formula, Given, Sheet
from accreditation.miso.workpaper.test import Shown
from core.models import Calculation
from metering import blocks
from rulebook.miso import calendar
from rulebook.miso.parameters import TESTING
from rulebook.periods import HOUR, PlanningYear, Season


def write(book: xlsxwriter.Workbook, worked: Calculation, test: Shown) -> tuple[Cell, Cell, Cell]:
    """The required start, the shortfall and the firm service level."""
    given, result, season = worked.inputs, worked.result, Season(worked.inputs["season"])
    sheet = Sheet(book, "Season", title=f"Firm service level test ({TESTING})")
    period = calendar.load_data_period(PlanningYear.parse(given["planning_year"]), season)
    every_hour = [period.start + number * HOUR for number in range(period.duration // HOUR)]
    expected = worked.parameter(f"resource_adequacy_hours_{season}")
    rows = hours.write(
        Sheet(book, "Hours", title="The season's readings. An hour that lacks one is left out"),
        blocks.loads(worked.readings),
        every_hour,
        flag="Resource Adequacy Hour",
        flagged=[hour.hour + 1 in expected for hour in every_hour],
    )
    total, adequacy = (f"Hours!{letter}{rows[0]}:{letter}{rows[-1]}" for letter in "BD")

    def line(label: str, formula: str, name: str) -> Cell:
        return sheet.line(
            label, Formula(formula, "" if result[name] is None else result[name]), TESTING
        )

    mean = line("Mean hourly demand", f"AVERAGE({total})", "mean_mw")
    deviation = line("Sample standard deviation", f"STDEV({total})", "standard_deviation_mw")
    highest = line("Highest hour", f"MAX({total})", "highest_hour_mw")
    cutoff = f"{mean}+{sheet.parameter(worked, 'outlier_deviations')}*{deviation}"
    maximum = line("Maximum demand", f"MIN({cutoff},{highest})", "maximum_demand_mw")
    share = sheet.parameter(worked, "firm_service_start_share")
    in_those = line(
        "Highest demand in the expected Resource Adequacy Hours",
        f'IF(COUNT({adequacy})>0,MAX({adequacy}),"")',
        "resource_adequacy_demand_mw",
    )
    required = line("Required start", f"MIN({share}*{maximum},{in_those})", "required_start_mw")
    level = sheet.line("Firm service level", Given(given["firm_service_level_mw"]))
    added_back = sheet.line(
        "Curtailed load that is added back", Given(given["firm_process_curtailed_mw"])
    )
    gap = line(
        "Gap below the required start", f"MAX({required}-{test.start},0)", "start_shortfall_mw"
    )
    over = line(
        "End load above the firm service level",
        f"MAX({test.end}+{added_back}-{level},0)",
        "end_excess_mw",
    )
    return required, line("Shortfall", f"{gap}+{over}", "shortfall_mw"), level
