from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from accreditation.miso.workpaper import book
from core.errors import Refused
from registrations.api.base import Within
from registrations.api.documents import BINARY
from registrations.miso.scope import InMiso
from registrations.views.base import RegistrationPage


class WorkpaperPage(InMiso, RegistrationPage):
    def get(self, request: HttpRequest, pk: int, **kwargs: Any) -> HttpResponseBase:
        figure = get_object_or_404(self.standing.figures(), pk=pk)
        try:
            return book.download(figure)
        except Refused as refusal:
            messages.error(request, refusal.message)
            return redirect(figure)


class WorkpaperFile(InMiso, Within):
    """A figure's season as XLSX, with the readings used and live formulas."""

    @extend_schema(responses=BINARY)
    def get(self, request: Request, pk: int, **kwargs: Any) -> HttpResponseBase:
        return book.download(get_object_or_404(self.standing.figures(), pk=pk))
