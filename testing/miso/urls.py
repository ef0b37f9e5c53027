from django.urls import include, path

from testing.miso.views import credit, instead, overview, tests

within_one = [
    path("test/", overview.Overview.as_view(), name="miso-test"),
    path("test/route/", overview.Route.as_view(), name="miso-route"),
    path("test/statements/", overview.Statements.as_view(), name="miso-statements"),
    path("test/choose/", tests.ChooseTest.as_view(), name="miso-test-choose"),
    path("test/times.xlsx", tests.AssetTimes.as_view(), name="miso-test-times"),
    path("test/<int:pk>/remove/", tests.RemoveTest.as_view(), name="miso-test-remove"),
    path("instructions/new/", instead.Declare.as_view(), name="miso-instruction-new"),
    path(
        "instructions/<int:pk>/remove/", instead.Retract.as_view(), name="miso-instruction-remove"
    ),
    path("performance/new/", instead.RecordPerformance.as_view(), name="miso-performance-new"),
    path(
        "performance/<int:pk>/remove/",
        instead.StrikePerformance.as_view(),
        name="miso-performance-remove",
    ),
    path("determinations/<slug:subject>/", instead.Determine.as_view(), name="miso-determination"),
    path("deferral/notice/", instead.GiveNotice.as_view(), name="miso-deferral-notice"),
    path("deferral/forfeit/", credit.Forfeit.as_view(), name="miso-forfeit"),
    path("deferral/tests/new/", tests.SubmitDeferredTest.as_view(), name="miso-deferred-test-new"),
    path("deferral/tests/<int:pk>/", credit.DecideTest.as_view(), name="miso-deferred-test-decide"),
    path("credit/", credit.Ledger.as_view(), name="miso-credit"),
    path("credit/<int:pk>/", credit.Entry.as_view(), name="miso-credit-entry"),
    path("credit/post/", credit.RecordPosting.as_view(), name="miso-credit-post"),
    path("credit/release/", credit.RecordRelease.as_view(), name="miso-credit-release"),
]

urlpatterns = [
    path("registrations/<int:registration_id>/miso/", include(within_one)),
    path("", include("testing.miso.announcing.urls")),
]
