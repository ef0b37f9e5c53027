from importlib import import_module

from django.apps import AppConfig


class MisoTestingConfig(AppConfig):
    name = "testing.miso"
    label = "testing_miso"
    verbose_name = "MISO tests and credit"

    def ready(self) -> None:
        from core import scans
        from registrations.miso.programme import LMR
        from testing.miso import charts, checks, measuring, sections
        from testing.miso.announcing.rules import large_test_announced
        from testing.miso.operations import overseeing

        import_module("testing.miso.receivers")
        import_module("testing.miso.deadlines")
        LMR.sections.append(sections.SECTION)
        LMR.tabs += sections.TABS
        LMR.document_kinds += sections.DOCUMENT_KINDS
        LMR.checks += [*checks.CHECKS, large_test_announced]
        LMR.assessors.append(measuring.assess)
        LMR.charts |= charts.BY_FIGURE
        scans.daily(overseeing.report_missing_tests)
        scans.daily(overseeing.end_credit_with_the_year)
