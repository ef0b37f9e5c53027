from django.apps import AppConfig


class MisoAccreditationConfig(AppConfig):
    name = "accreditation.miso"
    label = "accreditation_miso"
    verbose_name = "MISO accreditation"

    def ready(self) -> None:
        from accreditation.miso import capacity, charts, checks
        from registrations.miso.programme import LMR

        LMR.assessors.append(capacity.assess)
        LMR.checks += checks.CHECKS
        LMR.charts |= charts.BY_FIGURE
