from typing import Any

from django import template

from metering import phrases
from metering.forms import UploadForm
from participants.models import Organisation

register = template.Library()
register.filter("kwh", phrases.kwh)
register.filter("demand", phrases.demand)


@register.inclusion_tag("metering/upload_form.html")
def meter_upload_form(organisation: Organisation, *, back_to: str) -> dict[str, Any]:
    """The upload form for another app's page, whose path the upload's own page leads back to."""
    only = Organisation.objects.filter(pk=organisation.pk)
    return {"form": UploadForm(organisations=only, initial={"next": back_to})}


@register.filter
def percent(share: float) -> str:
    """Rounded down, so that only a season with nothing missing reads 100%."""
    return f"{int(round(share * 1000, 6)) / 10:g}%"
