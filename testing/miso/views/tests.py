from functools import cached_property
from typing import Any

from django.forms import Form
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404

from core import exports
from registrations.views.base import RegistrationForm, RegistrationPage
from rulebook.miso import calendar
from testing.miso import asset_times
from testing.miso.forms.test import DraftTestForm, PickForm, TestForm
from testing.miso.models import RealPowerTest
from testing.miso.operations import deferring, tests
from testing.miso.picking import Picker
from testing.miso.scope import InTesting
from testing.miso.views.overview import TestingForm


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
        test, untouched = (
            self.present,
            not self.picked.keys() - {"season"} and "whole" not in self.request.GET,
        )
        shown: dict[str, Any] = (
            {"day": calendar.market_day(test.end), "start": test.start, "end": test.end}
            if test and untouched
            else {}
        )
        return Picker(evidence=self.evidence, **self.picked, **shown)

    def get_initial(self) -> dict[str, Any]:
        times = (
            {edge: self.picked.get(edge) for edge in ("start", "end")}
            if "start" in self.picked
            else {}
        )
        return (
            super().get_initial()
            | times
            | {"all_curtailed": self.evidence.demonstration.all_curtailed}
        )

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"evidence": self.evidence, "instance": self.present}


class ChooseTest(Picking, TestingForm):
    form_class = DraftTestForm
    button = "Save the test"

    @property
    def title(self) -> str:  # type: ignore[override]
        return f"Choose the test for {self.season}" if self.season else "Choose the test"

    def perform(self, form: TestForm) -> str:
        tests.record(self.registration, by=self.user, season=self.season, **form.details())
        return self.url("miso-test")


class SubmitDeferredTest(Picking):
    form_class = TestForm
    title = "Submit the deferred test"
    button = "Submit the test"
    cancel_to = "miso-credit"
    present = None

    def shown(self) -> bool:
        self.require_submitter()
        return super().shown()

    def perform(self, form: TestForm) -> str:
        deferring.submit_test(self.registration, by=self.user, **form.details())
        return self.url("miso-credit")


class RemoveTest(TestingForm):
    form_class = Form
    title = button = "Remove the test"

    def perform(self, form: Form) -> str:
        tests.remove(
            get_object_or_404(self.revision.miso_tests, pk=self.kwargs["pk"]), by=self.user
        )
        return self.url("miso-test")


class AssetTimes(InTesting, RegistrationPage):
    def get(self, request: HttpRequest, **kwargs: Any) -> FileResponse:
        test = next(
            (
                each
                for each in self.evidence.recorded_tests
                if each.season == request.GET.get("season", "")
            ),
            None,
        )
        return exports.download(
            asset_times.sheet(self.evidence, test), name="test-times", file_format="xlsx"
        )
