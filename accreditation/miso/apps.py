from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class MisoAccreditationConfig(AppConfig):
    name = "accreditation.miso"
    label = "accreditation_miso"
    verbose_name = "MISO accreditation"

    def ready(self) -> None:
        from accreditation.miso import capacity, charts, checks, menus, prices
        from accreditation.miso.uplifts import rules as uplifts
        from accreditation.miso.zrcs import ledger
        from registrations.miso.programme import LMR
        from testing.miso import deferrals

        import_module("accreditation.miso.receivers")
        import_module("accreditation.miso.zrcs.deadlines")
        post_migrate.connect(prices.install, sender=self)
        menus.add()
        LMR.assessors.append(capacity.assess)
        LMR.checks += [*checks.CHECKS, uplifts.applicable]
        LMR.charts |= charts.BY_FIGURE
        LMR.sections.append(uplifts.SECTION)
        LMR.document_kinds += uplifts.DOCUMENT_KINDS
        LMR.guards["withdraw"].append(ledger.in_use)
        deferrals.use.seasons, deferrals.use.converted_mw = (
            ledger.seasons_used,
            ledger.most_converted_mw,
        )
