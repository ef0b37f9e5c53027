from functools import cached_property
from typing import Any, NamedTuple

from django.forms import Form
from django.http import Http404
from django.views.generic import TemplateView

from accreditation.miso.models import Uplift
from accreditation.miso.uplifts import operations, rules
from registrations.forms.base import RecordForm, VersionField
from registrations.views.base import DraftForm
from registrations.views.overview import Summarised
from testing.miso.scope import InTesting


class UpliftForm(RecordForm[Uplift]):
    version = VersionField()

    class Meta:
        model = Uplift
        fields = ["percent", "process", "justification", "households_at_test", "households_now"]

    def __init__(self, *args: Any, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: self.fields[name] for name in [*Uplift.STATED[kind], "version"]}


class Shown(NamedTuple):
    kind: Uplift.Kind
    description: str
    why_not: str


class Uplifts(InTesting, Summarised, TemplateView):
    template_name = "accreditation/miso/uplifts.html"
    title = "Uplifts"
    section = rules.KEY

    def kinds(self) -> list[Shown]:
        requested = {
            uplift.kind: rules.described(uplift) for uplift in self.revision.miso_uplifts.all()
        }
        return [
            Shown(kind, requested.get(kind, ""), rules.why_not(self.case, kind))
            for kind in Uplift.Kind
        ]


class OneUplift(InTesting, DraftForm):
    cancel_to = "miso-uplifts"

    @cached_property
    def kind(self) -> Uplift.Kind:
        if self.kwargs["kind"] not in Uplift.Kind.values:
            raise Http404
        return Uplift.Kind(self.kwargs["kind"])

    def shown(self) -> bool:
        self.title = f"{self.title} the {self.kind.label.lower()}"
        return super().shown()


class Request(OneUplift):
    form_class = UpliftForm
    title = "Request"
    intro = (
        "Attach its evidence under Documents. The operator approves or rejects it during "
        "the review."
    )

    def get_form_kwargs(self) -> dict[str, Any]:
        present = self.revision.miso_uplifts.filter(kind=self.kind).first()
        return super().get_form_kwargs() | {"kind": self.kind, "instance": present}

    def perform(self, form: UpliftForm) -> str:
        operations.request(self.registration, by=self.user, kind=self.kind, **form.cleaned_data)
        return self.url("miso-uplifts")


class Remove(OneUplift):
    form_class = Form
    title = button = "Remove"

    def perform(self, form: Form) -> str:
        operations.remove(self.registration, by=self.user, kind=self.kind)
        return self.url("miso-uplifts")
