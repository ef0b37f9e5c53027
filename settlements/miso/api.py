from django.urls import path
from rest_framework import routers

from settlements.miso.availability import api as availability
from settlements.miso.consequences import api as consequences
from settlements.miso.earnings import api as earnings
from settlements.miso.events import api as events
from settlements.miso.inputs import api as inputs

router = routers.SimpleRouter(use_regex_path=False)
router.register("miso/events", events.EventViewSet)
router.register("miso/instructions", events.InstructionViewSet)
router.register("miso/calls", events.CallViewSet)
router.register("miso/investigations", consequences.InvestigationViewSet)
router.register("miso/earnings", earnings.ClaimViewSet)

within_one = "registrations/<int:registration_id>/miso"

urlpatterns = [
    *router.urls,
    path(
        f"{within_one}/availability/", availability.AvailabilityView.as_view(), name="availability"
    ),
    path(
        f"{within_one}/availability/sheet/",
        availability.AvailabilitySheet.as_view(),
        name="availability-sheet",
    ),
    path("miso/settlement-inputs/", inputs.Import.as_view(), name="settlement-inputs"),
    path("miso/real-time-prices/", inputs.Prices.as_view(), name="real-time-prices"),
]
