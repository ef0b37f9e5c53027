from django.urls import path

from accreditation import views
from accreditation.calculators import views as calculators

urlpatterns = [
    path("calculators/", calculators.Calculators.as_view(), name="calculators"),
    path("calculators/<str:name>/", calculators.Calculator.as_view(), name="calculator"),
    path("capacity/stale/", views.StaleFigures.as_view(), name="stale-figures"),
    path("capacity/rework/", views.Reworks.as_view(), name="reworks"),
    path(
        "registrations/<int:registration_id>/figures/<int:pk>/replay/",
        views.Replay.as_view(),
        name="figure-replay",
    ),
]
