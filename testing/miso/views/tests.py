from functools import cached_property
from typing import Any

from django.forms import Form
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404

from core import exports
from core.templatetags.figures import moment
from registrations.views.base import RegistrationForm, RegistrationPage
from rulebook.miso import calendar
from testing.miso import asset_times
from testing.miso.forms.test import DraftTestForm, PickForm, TestForm
from testing.miso.models import RealPowerTest
from testing.miso.operations import deferring, tests
from testing.miso.picking import Picker
from testing.miso.scope import InTesting
from testing.miso.views.base import SubmitterForm, TestingForm


class Picking(InTesting, RegistrationForm):
    template_name = "testing/miso/pick.html"

    @cached_property
    def pick_form(self) -> PickForm:
        return PickForm(self.request.GET)

    @cached_property
    def picked(self) -> dict[str, Any]:
        """What can't be read in the address is left out."""
        self.pick_form.is_valid()
        return {name: value for name, value in self.pick_form.cleaned_data.items() if value}

    @property
    def season(self) -> str:
        return str(self.picked.get("season", ""))

    @cached_property
    def present(self) -> RealPowerTest | None:
        return self.revision.miso_tests.filter(season=self.season).first()

    def picker(self) -> Picker:
        """Until something else is asked for, it shows the present test."""
        test, shown = self.present, self.picked
        if test and shown.keys() <= {"season"} and "whole" not in self.request.GET:
            shown = shown | {
                "day": calendar.market_day(test.end),
                "start": test.start,
                "end": test.end,
            }
        return Picker(evidence=self.evidence, **shown)

    def get_initial(self) -> dict[str, Any]:
        initial = super().get_initial() | {
            "all_curtailed": self.evidence.demonstration.all_curtailed
        }
        if "start" in self.picked:
            initial |= {"start": self.picked["start"], "end": self.picked.get("end")}
        return initial

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"evidence": self.evidence, "present": self.present}


class ChooseTest(Picking, TestingForm):
    form_class = DraftTestForm
    button = "Save the test"

    @property
    def title(self) -> str:  # type: ignore[override]
        return f"Choose the test for {self.season}" if self.season else "Choose the test"

    def perform(self, form: TestForm) -> str:
        tests.record(self.registration, by=self.user, season=self.season, **form.details())
        return self.url("miso-test")


class SubmitDeferredTest(Picking, SubmitterForm):
    form_class = TestForm
    title = "Submit the deferred test"
    button = "Submit the test"
    present = None

    def perform(self, form: TestForm) -> str:
        deferring.submit_test(self.registration, by=self.user, **form.details())
        return self.url("miso-credit")


class RemoveTest(TestingForm):
    form_class = Form
    title = button = "Remove the test"

    @cached_property
    def test(self) -> RealPowerTest:
        return get_object_or_404(self.revision.miso_tests, pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = f"{self.test}: {moment(self.test.start)} to {moment(self.test.end)}."
        return super().get_context_data(**kwargs)

    def perform(self, form: Form) -> str:
        tests.remove(self.test, by=self.user)
        return self.url("miso-test")


class AssetTimes(InTesting, RegistrationPage):
    def get(self, request: HttpRequest, **kwargs: Any) -> FileResponse:
        by_season = {test.season: test for test in self.evidence.recorded_tests}
        rows = asset_times.sheet(self.evidence, by_season.get(request.GET.get("season", "")))
        return exports.download(rows, name="test-times", file_format="xlsx", text_columns=[0])
