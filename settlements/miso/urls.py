from django.urls import include, path

from settlements.miso.availability import views as availability
from settlements.miso.consequences import views as consequences
from settlements.miso.earnings import views as earnings
from settlements.miso.events import views as events
from settlements.miso.inputs import views as inputs

operating = [
    path("", events.Events.as_view(), name="events"),
    path("new/", events.Declare.as_view(), name="event-new"),
    path("<int:pk>/", events.EventPage.as_view(), name="event"),
    path("<int:pk>/cancel/", events.Cancel.as_view(), name="event-cancel"),
    path("<int:pk>/settle/", events.SettleAgain.as_view(), name="event-settle"),
    path("instructions/<int:pk>/acknowledge/", events.acknowledge, name="instruction-acknowledge"),
    path("instructions/<int:pk>/report/", events.Report.as_view(), name="instruction-report"),
    path("calls/<int:pk>/", events.CallPage.as_view(), name="call"),
    path("availability/", availability.Availabilities.as_view(), name="availabilities"),
    path("availability/<int:registration_id>/", availability.Grid.as_view(), name="availability"),
    path(
        "availability/<int:registration_id>/doubts/",
        availability.DoubtsCell.as_view(),
        name="availability-doubts",
    ),
    path(
        "availability/<int:registration_id>/upload/",
        availability.Upload.as_view(),
        name="availability-upload",
    ),
    path(
        "availability/<int:registration_id>/week.xlsx",
        availability.Download.as_view(),
        name="availability-download",
    ),
    path("investigations/", consequences.Investigations.as_view(), name="investigations"),
    path(
        "investigations/<int:pk>/", consequences.InvestigationPage.as_view(), name="investigation"
    ),
]

money = [
    path("inputs/", inputs.Inputs.as_view(), name="settlement-inputs"),
    path("earnings/", earnings.Claims.as_view(), name="claims"),
    path("earnings/<int:pk>/", earnings.ClaimPage.as_view(), name="claim"),
    path("earnings/<int:pk>/workpaper.xlsx", earnings.Workpaper.as_view(), name="claim-workpaper"),
    path(
        "earnings/<int:pk>/evidence/<int:evidence_id>/",
        earnings.Evidence.as_view(),
        name="claim-evidence",
    ),
]

urlpatterns = [path("events/", include(operating)), path("money/", include(money))]
