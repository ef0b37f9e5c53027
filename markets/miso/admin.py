from django.contrib import admin

from markets.admin import ReferenceAdmin
from markets.miso import imports
from markets.miso.models import CoincidentPeak, CPNode, LocalBalancingAuthority


@admin.register(LocalBalancingAuthority)
class LocalBalancingAuthorityAdmin(ReferenceAdmin):
    import_form = imports.LocalBalancingAuthorityImport
    list_display = ["code", "name", "zone", "organisation", "origin"]
    list_filter = ["zone"]
    list_select_related = ["zone", "organisation"]
    search_fields = ["code", "name"]


@admin.register(CPNode)
class CPNodeAdmin(ReferenceAdmin):
    import_form = imports.CPNodeImport
    list_display = ["name", "lba", "origin"]
    list_filter = ["lba__zone"]
    search_fields = ["name", "lba__code"]


@admin.register(CoincidentPeak)
class CoincidentPeakAdmin(ReferenceAdmin):
    import_form = imports.CoincidentPeakImport
    list_display = ["season_name", "day", "hour_ending", "confirmed", "origin"]
    list_filter = ["season", "confirmed"]
