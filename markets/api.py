"""Reference data is the same for everyone, so any signed-in user may read all of it."""

from drf_spectacular.utils import extend_schema
from rest_framework import routers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from markets import queries
from markets.models import Holiday, ParameterSetting, PlanningYear, PostedDate, Zone


class PlanningYearSerializer(serializers.ModelSerializer[PlanningYear]):
    name = serializers.CharField(source="period")
    first_day = serializers.DateField(source="period.first_day")
    last_day = serializers.DateField(source="period.last_day")

    class Meta:
        model = PlanningYear
        fields = ["id", "market", "start_year", "name", "first_day", "last_day"]


class ParameterSerializer(serializers.Serializer[object]):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.JSONField()
    unit = serializers.CharField()
    text = serializers.CharField()
    clause = serializers.CharField()
    stated_for = serializers.CharField()
    holds_through = serializers.CharField(allow_null=True)
    confirmed = serializers.BooleanField()
    carried_forward = serializers.BooleanField()
    overridden = serializers.BooleanField()


class TimelineEntrySerializer(serializers.Serializer[object]):
    key = serializers.CharField()
    title = serializers.CharField()
    date = serializers.DateField()
    parties = serializers.ListField(child=serializers.CharField())
    reference = serializers.CharField()
    note = serializers.CharField()
    posted = serializers.BooleanField()


class ZoneSerializer(serializers.ModelSerializer[Zone]):
    class Meta:
        model = Zone
        fields = ["id", "market", "code", "name", "origin"]


class ParameterSettingSerializer(serializers.ModelSerializer[ParameterSetting]):
    class Meta:
        model = ParameterSetting
        fields = ["id", "planning_year", "name", "value", "confirmed", "reason"]


class PostedDateSerializer(serializers.ModelSerializer[PostedDate]):
    class Meta:
        model = PostedDate
        fields = ["id", "planning_year", "key", "date", "reason"]


class HolidaySerializer(serializers.ModelSerializer[Holiday]):
    class Meta:
        model = Holiday
        fields = ["id", "market", "day", "is_business_day", "reason"]


class PlanningYearViewSet(viewsets.ReadOnlyModelViewSet[PlanningYear]):
    """Each market's planning years."""

    queryset = PlanningYear.objects.all()
    serializer_class = PlanningYearSerializer
    filterset_fields = ["market", "start_year"]

    @extend_schema(responses=ParameterSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def parameters(self, request: Request, pk: str) -> Response:
        """Every parameter in force, with the operator's settings laid over the manual's."""
        in_force = queries.rules_for(self.get_object()).parameters.values()
        return Response(ParameterSerializer([each.as_json() for each in in_force], many=True).data)

    @extend_schema(responses=TimelineEntrySerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def timeline(self, request: Request, pk: str) -> Response:
        """Every date of the year in order, computed or posted."""
        entries = queries.rules_for(self.get_object()).dates.entries()
        return Response(TimelineEntrySerializer(entries, many=True).data)


class ZoneViewSet(viewsets.ReadOnlyModelViewSet[Zone]):
    """The areas that each market's capacity auction prices."""

    queryset = Zone.objects.all()
    serializer_class = ZoneSerializer
    filterset_fields = ["market", "code"]


class ParameterSettingViewSet(viewsets.ReadOnlyModelViewSet[ParameterSetting]):
    """The operator's changes to parameters, and confirmations of them."""

    queryset = ParameterSetting.objects.all()
    serializer_class = ParameterSettingSerializer
    filterset_fields = ["planning_year", "name", "confirmed"]


class PostedDateViewSet(viewsets.ReadOnlyModelViewSet[PostedDate]):
    """Dates that the operator has posted in place of computed ones."""

    queryset = PostedDate.objects.all()
    serializer_class = PostedDateSerializer
    filterset_fields = ["planning_year", "key"]


class HolidayViewSet(viewsets.ReadOnlyModelViewSet[Holiday]):
    """The operator's edits to a market's usual holidays."""

    queryset = Holiday.objects.all()
    serializer_class = HolidaySerializer
    filterset_fields = {"market": ["exact"], "is_business_day": ["exact"], "day": ["gte", "lte"]}


router = routers.SimpleRouter()
router.register("planning-years", PlanningYearViewSet)
router.register("zones", ZoneViewSet)
router.register("parameter-settings", ParameterSettingViewSet)
router.register("posted-dates", PostedDateViewSet)
router.register("holidays", HolidayViewSet)
urlpatterns = router.urls
