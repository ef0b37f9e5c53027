from django.urls import include, path
from rest_framework import routers

from testing.miso.api import credit, instead, tests

nested = routers.SimpleRouter(use_regex_path=False)
nested.register("tests", tests.TestViewSet, basename="miso-test")
nested.register("declared-instructions", instead.DeclarationViewSet, basename="miso-instruction")
nested.register("deferred-tests", credit.DeferredTestViewSet, basename="miso-deferred-test")

within_one = [
    *nested.urls,
    path("demonstration/", tests.DemonstrationView.as_view(), name="miso-demonstration"),
    path("performance/", instead.Performance.as_view(), name="miso-performance"),
    path(
        "performance/<int:pk>/", instead.PerformanceEntry.as_view(), name="miso-performance-detail"
    ),
    path("determinations/", instead.Determinations.as_view(), name="miso-determinations"),
    path("deferral/notice/", instead.Notice.as_view(), name="miso-deferral-notice"),
    path("deferral/schedule/", credit.Schedule.as_view(), name="miso-deferral-schedule"),
    path("deferral/forfeit/", credit.Forfeit.as_view(), name="miso-forfeit"),
    path("credit/", credit.Ledger.as_view(), name="miso-credit"),
    path("credit/post/", credit.Posting.as_view(), name="miso-credit-post"),
    path("credit/release/", credit.Release.as_view(), name="miso-credit-release"),
]

urlpatterns = [
    path("registrations/<int:registration_id>/miso/", include(within_one)),
    path("", include("testing.miso.announcing.api")),
]
