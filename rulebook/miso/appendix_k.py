"""The once-a-year rows of BPM-011 r30 Appendix K, in our words and for any planning year.

The appendix prints the dates of 2025/26. Where it states a formula we follow that; otherwise
the day of the month is kept. Its rows for each season are in `milestones`.
"""

from datetime import date
from enum import StrEnum

from rulebook.periods import PlanningYear
from rulebook.schedule import (
    Milestone,
    as_printed,
    business_day,
    counted_from,
    last_business_day,
    on,
)


class Party(StrEnum):
    """Who has to act."""

    OPERATOR = "operator"
    MONITOR = "market_monitor"
    DR_OWNER = "demand_resource_owner"
    OWNER = "resource_owner"
    GENERATOR = "generation_owner"
    ARC = "arc"
    LSE = "lse"
    EDC = "edc"
    RERRA = "rerra"
    ALL = "all"


GENERATOR_DATA = "Tariff 69A.3.1.a–c, 69A.3.6"

# Laid out as a table: the key and the title, then the date, the parties and the reference.
# fmt: off
YEARLY = (
    Milestone(
        "cone_calculation_starts", "Work starts on the Cost of New Entry",
        on(9, 1, year=-1), (Party.OPERATOR, Party.MONITOR), "Tariff 69A.8(a)(3)",
    ),
    Milestone(
        "coincident_peaks_posted",
        "Past coincident peak hours and zonal coincidence factors are posted",
        on(9, 9, year=-1), (Party.OPERATOR,), "Tariff 69A.1.1(c)",
    ),
    Milestone(
        "outage_exemption_requests_due", "Requests on Schedule 53 outage exemptions are due",
        on(10, 1, year=-1), (Party.OWNER,),
    ),
    Milestone(
        "registration_opens", "Registration opens for all four seasons",
        business_day(1, month=10, year=-1), (Party.OPERATOR,),
    ),
    Milestone(
        "transmission_losses_posted", "Each LBA's transmission losses are posted",
        business_day(1, month=10, year=-1), (Party.OPERATOR,), "Tariff 69A.1.1(b)",
    ),
    Milestone(
        "resource_adequacy_hours_posted", "Resource Adequacy Hours are posted",
        on(10, 15, year=-1), (Party.OPERATOR,),
    ),
    Milestone(
        "gvtc_due", "Generators' verification test results (GVTC) are due",
        on(10, 31, year=-1), (Party.OWNER,), GENERATOR_DATA,
    ),
    Milestone(
        "non_gads_templates_due", "Performance templates of units outside GADS are due",
        on(10, 31, year=-1), (Party.OWNER,), "Tariff 69A.3.1.a(1)(d)",
    ),
    Milestone(
        "gads_q3_due", "Third-quarter generator availability (GADS) is due",
        on(10, 31, year=-1), (Party.OWNER,), "Tariff 69A.3.1.a(1)(c)",
    ),
    Milestone(
        "demand_forecasts_due", "Peak demand and energy forecasts are due",
        on(11, 1, year=-1), (Party.LSE, Party.EDC),
    ),
    Milestone(
        "lole_results_posted", "The loss of load study's results are posted",
        on(11, 1, year=-1), (Party.OPERATOR,), "Tariff 68A.2, 68A.4, 68A.5",
    ),
    Milestone(
        "gvtc_extension_requests_due", "Requests to extend the GVTC deadline are due",
        counted_from("gvtc_due", business_days=5), (Party.OWNER,), GENERATOR_DATA,
    ),
    Milestone(
        "interconnection_review", "Units with conditional interconnection service are reviewed",
        on(11, 15, year=-1), (Party.OPERATOR,),
    ),
    Milestone(
        "state_reserve_margins_due", "States that set their own reserve margin tell MISO",
        on(12, 1, year=-1), (Party.RERRA,), "Tariff 68A.1",
    ),
    Milestone(
        "rbdc_adder_posted", "The RBDC Opt Out adder is posted",
        on(12, 15, year=-1), (Party.OPERATOR,), "Tariff 69A.9.1",
    ),
    Milestone(
        "initial_accreditation_posted",
        "Initial accreditation values and the UCAP/ISAC ratio are posted",
        on(12, 15, year=-1), (Party.OPERATOR,),
    ),
    Milestone(
        "peak_load_contributions_due", "Retail choice peak load contributions are due",
        on(12, 15, year=-1), (Party.EDC,), "Tariff 69A.1.1(e)",
    ),
    Milestone(
        "model_changes_due", "Changes to the March models are due, for an ICAP Deferral",
        on(12, 15, year=-1), (Party.OWNER,),
    ),
    Milestone(
        "rbdc_initial_plans_due", "Initial RBDC Opt Out plans are due",
        on(1, 15), (Party.LSE,), "Tariff 69A.9.1",
    ),
    Milestone(
        "extended_gvtc_due", "GVTC results with an extension are due",
        on(1, 15), (Party.OWNER,), GENERATOR_DATA,
    ),
    Milestone(
        "peak_load_contributions_confirmed", "Retail choice peak load contributions are confirmed",
        on(1, 15), (Party.LSE, Party.EDC), "Tariff 69A.1.1.1",
    ),
    Milestone(
        "hedge_evidence_due", "Evidence for HUC and ZDC hedges is due",
        on(1, 15), (Party.LSE,), "Tariff 69A.7.7(b)",
        note="The date is illegible in our copy. It lies between rows of January 15 and 20.",
    ),
    Milestone(
        "rbdc_regulators_told", "Retail regulators are told of RBDC Opt Out plans",
        on(1, 20), (Party.OPERATOR,), "Tariff 69A.9.1(d)",
    ),
    Milestone(
        "avoidable_costs_posted", "Default avoidable costs are posted",
        counted_from("auction_closes", days=-59), (Party.MONITOR,), "Tariff 64.1.4(f)(ii)",
    ),
    Milestone(
        "gads_q4_due", "Fourth-quarter generator availability (GADS) is due",
        on(1, 31), (Party.OWNER,), GENERATOR_DATA,
    ),
    Milestone(
        "isac_requests_due", "Other requests on Schedule 53 accreditation are due",
        on(2, 1), (Party.OWNER,),
    ),
    Milestone(
        "renewals_due", "Renewals of existing registrations are due",
        on(2, 1), (Party.DR_OWNER, Party.OWNER),
    ),
    Milestone(
        "lole_study_starts", "The next year's loss of load study starts",
        on(2, 1), (Party.OPERATOR,),
    ),
    Milestone(
        "test_evidence_due", "Evidence of Demand Resource tests is due",
        on(2, 1), (Party.DR_OWNER,), "Tariff 69A.3.5",
        note="The later text of §4.2.7.10 accepts a test up to the day of registration.",
    ),
    Milestone(
        "deferral_notice_due", "An officer's notice to defer a test is due",
        on(2, 1), (Party.DR_OWNER,), "Tariff 69A.3.5",
    ),
    Milestone(
        "responsibility_transactions_due", "Full Responsibility Transactions are due",
        business_day(5, month=2), (Party.LSE,),
    ),
    Milestone(
        "reference_level_requests_due", "Requests for a facility's own reference level are due",
        counted_from("auction_closes", days=-45), (Party.GENERATOR,), "Tariff 64.1.4(f)(iii)(b)",
    ),
    Milestone(
        "final_accreditation_posted",
        "Final Schedule 53 accreditation is posted, and conversion starts",
        on(2, 15), (Party.OPERATOR,),
    ),
    Milestone(
        "frap_registrations_due", "New registrations for a FRAP or an RBDC Opt Out are due",
        on(2, 15), (Party.LSE,), "Tariff 69A.9(a)",
    ),
    Milestone(
        "forecast_revisions_due", "Requests to revise a peak demand forecast are due",
        on(2, 15), (Party.LSE,),
    ),
    Milestone(
        "icap_deferral_notice_due", "An officer's notice of an ICAP Deferral is due",
        on(2, 15), (Party.OWNER,), "Tariff 69A.7.9(a)",
    ),
    Milestone(
        "rbdc_denials_due", "A retail regulator's denial of an RBDC Opt Out is due",
        on(2, 17), (Party.RERRA,), "Tariff 69A.9.1",
    ),
    Milestone(
        "icap_deferrals_accredited", "Accreditation is updated for ICAP Deferrals",
        on(2, 28), (Party.OPERATOR,),
    ),
    Milestone(
        "new_generator_data_due", "Test and availability data of new or larger generators is due",
        on(3, 1), (Party.GENERATOR,), "Tariff 69A.3.1.a(d)",
    ),
    Milestone(
        "new_registrations_due", "New registrations are due",
        on(3, 1), (Party.DR_OWNER, Party.OWNER), "Tariff 69A.9(a)",
    ),
    Milestone(
        "credit_due", "Credit for a waived or deferred test is due",
        on(3, 1), (Party.DR_OWNER,), "Tariff 69A.3.5",
    ),
    Milestone(
        "forecast_review_ends", "The review of peak demand forecasts ends",
        on(3, 1), (Party.OPERATOR,), "Tariff 69A.1.1(c)",
    ),
    Milestone(
        "icap_deferral_credit_due", "Credit for an ICAP Deferral is due",
        on(3, 1), (Party.OWNER,), "Tariff 69A.7.9(b)",
    ),
    Milestone(
        "attachment_y_due", "Attachment Y requests for units stopping March 30 to May 31 are due",
        on(3, 1), (Party.OWNER,), "Tariff 38.2.7.a(i)",
    ),
    Milestone(
        "subregional_limits_posted", "Sub-regional import and export constraints are posted",
        business_day(1, month=3), (Party.OPERATOR,), "Tariff 68A.3.1",
    ),
    Milestone(
        "huc_registrations_due", "HUC registrations are due",
        on(3, 10), (Party.LSE,),
    ),
    Milestone(
        "frap_due", "Fixed Resource Adequacy Plans (FRAPs) are due",
        business_day(7, month=3), (Party.LSE,),
    ),
    Milestone(
        "rbdc_confirmation_due", "RBDC Opt Out plans are confirmed",
        business_day(7, month=3), (Party.LSE,), "Tariff 69A.9.1(c)",
    ),
    Milestone(
        "offer_exclusions_due", "Requests to keep a resource out of the auction are due",
        on(3, 14), (Party.GENERATOR,),
    ),
    Milestone(
        "frap_review_ends", "The review of FRAPs and RBDC Opt Out plans ends",
        on(3, 15), (Party.OPERATOR, Party.LSE), "Tariff 69A.9(a), 69A.9.1(c)",
    ),
    Milestone(
        "zonal_limits_final", "Each zone's import and export limits are final",
        counted_from("external_limits_set"), (Party.OPERATOR,), "Tariff 68A.4",
    ),
    Milestone(
        "external_limits_set", "External zones' export limits are set",
        counted_from("auction_closes", business_days=-8), (Party.OPERATOR,), "Tariff 68A.4",
    ),
    Milestone(
        "preliminary_data_final", "Preliminary auction data is posted for the last time",
        counted_from("zonal_limits_final"), (Party.OPERATOR,),
    ),
    Milestone(
        "reference_levels_provided", "Facilities are given their own reference levels",
        as_printed(date(2025, 3, 27), in_year=PlanningYear(2025),
                   otherwise=counted_from("auction_closes", days=-5)),
        (Party.MONITOR,), "Tariff 64.1.4(f)",
        note="The appendix prints March 27, 2025, but five days before the close is March 26.",
    ),
    Milestone(
        "conversion_due", "Accredited capacity is confirmed and converted to ZRCs",
        counted_from("auction_opens", business_days=-1), (Party.DR_OWNER, Party.OWNER),
    ),
    Milestone(
        "auction_opens", "The auction opens for offers, at 08:00 Eastern prevailing time",
        counted_from("auction_closes", business_days=-3), (Party.OPERATOR,), "Tariff 69A.7.1(a)",
    ),
    Milestone(
        "auction_closes", "The auction closes, at 18:00 Eastern prevailing time",
        last_business_day(month=3), (Party.OPERATOR,), "Tariff 69A.7.1(a)",
    ),
    Milestone(
        "auction_runs_start", "Auction runs and the review for withholding start",
        business_day(1, month=4), (Party.OPERATOR, Party.MONITOR), "Tariff 69A.7",
    ),
    Milestone(
        "results_posted", "The auction's results are posted",
        business_day(20, month=4), (Party.OPERATOR,), "Tariff 69A.7",
    ),
    Milestone(
        "gads_q1_due", "First-quarter generator availability (GADS) is due",
        on(4, 30), (Party.OWNER,), GENERATOR_DATA,
    ),
    Milestone(
        "deficiency_charges_assessed", "Capacity Deficiency Charges are assessed",
        on(5, 1), (Party.OPERATOR,),
    ),
    Milestone(
        "deficiency_charges_sent", "Capacity Deficiency Charges are sent",
        counted_from("deficiency_charges_assessed", business_days=5), (Party.OPERATOR,),
    ),
    Milestone(
        "deficiency_payments_distributed", "Capacity Deficiency Charge payments are distributed",
        counted_from("deficiency_charges_sent", business_days=7), (Party.OPERATOR,),
    ),
    Milestone(
        "offers_published", "The auction's offers are published without names",
        counted_from("results_posted", months=1), (Party.OPERATOR,), "Tariff 69A.7.4",
    ),
    Milestone(
        "cleared_resources_published",
        "Cleared resources and must-offer requirements are published",
        on(5, 28), (Party.OPERATOR,),
    ),
    Milestone(
        "gads_q2_due", "Second-quarter generator availability (GADS) is due",
        on(7, 31), (Party.OWNER,), GENERATOR_DATA,
    ),
)
# fmt: on
