from django.urls import path

from testing.miso.announcing import views

within_one = "registrations/<int:registration_id>/miso/test-notices"

urlpatterns = [
    path("capacity/test-notices/", views.TestNotices.as_view(), name="test-notices"),
    path(f"{within_one}/new/", views.Announce.as_view(), name="miso-test-notice-new"),
    path(f"{within_one}/<int:pk>/cancel/", views.Cancel.as_view(), name="miso-test-notice-cancel"),
]
