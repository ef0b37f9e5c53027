from django_filters import rest_framework as filters
from rest_framework import routers, serializers, viewsets

from markets.miso.models import CoincidentPeak, CPNode, LocalBalancingAuthority


class LocalBalancingAuthoritySerializer(serializers.ModelSerializer[LocalBalancingAuthority]):
    zone_code = serializers.CharField(source="zone.code")

    class Meta:
        model = LocalBalancingAuthority
        fields = ["id", "code", "name", "zone", "zone_code", "organisation", "origin"]


class CPNodeSerializer(serializers.ModelSerializer[CPNode]):
    lba_code = serializers.CharField(source="lba.code")

    class Meta:
        model = CPNode
        fields = ["id", "name", "lba", "lba_code", "origin"]


class CoincidentPeakSerializer(serializers.ModelSerializer[CoincidentPeak]):
    class Meta:
        model = CoincidentPeak
        fields = ["id", "season", "season_name", "day", "hour_ending", "confirmed", "origin"]


class LocalBalancingAuthorityFilter(filters.FilterSet):
    zone_code = filters.CharFilter("zone__code")

    class Meta:
        model = LocalBalancingAuthority
        fields = ["code", "zone"]


class CPNodeFilter(filters.FilterSet):
    lba_code = filters.CharFilter("lba__code")
    search = filters.CharFilter("name", lookup_expr="icontains")

    class Meta:
        model = CPNode
        fields = ["name", "lba"]


class LocalBalancingAuthorityViewSet(viewsets.ReadOnlyModelViewSet[LocalBalancingAuthority]):
    """MISO's Local Balancing Authorities."""

    queryset = LocalBalancingAuthority.objects.select_related("zone")
    serializer_class = LocalBalancingAuthoritySerializer
    filterset_class = LocalBalancingAuthorityFilter


class CPNodeViewSet(viewsets.ReadOnlyModelViewSet[CPNode]):
    """MISO's load zone commercial pricing nodes."""

    queryset = CPNode.objects.select_related("lba")
    serializer_class = CPNodeSerializer
    filterset_class = CPNodeFilter


class CoincidentPeakViewSet(viewsets.ReadOnlyModelViewSet[CoincidentPeak]):
    """The hour of MISO's highest demand in each season, in EST."""

    queryset = CoincidentPeak.objects.all()
    serializer_class = CoincidentPeakSerializer
    filterset_fields = {"season": ["exact"], "confirmed": ["exact"], "day": ["gte", "lte"]}


router = routers.SimpleRouter()
router.register("miso/lbas", LocalBalancingAuthorityViewSet)
router.register("miso/cpnodes", CPNodeViewSet)
router.register("miso/coincident-peaks", CoincidentPeakViewSet)
urlpatterns = router.urls
