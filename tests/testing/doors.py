"""The same request through the pages or through the API, so that one test serves both."""

import json
from dataclasses import dataclass
from datetime import datetime

from django import forms
from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from registrations.forms.base import EitherField

# For each thing that can be done: its page, and its method and route in the API.
ACTIONS = {
    "route": ("miso-route", "patch", "miso-demonstration"),
    "state": ("miso-statements", "patch", "miso-demonstration"),
    "test": ("miso-test-choose", "post", "miso-test-list"),
    "remove test": ("miso-test-remove", "delete", "miso-test-detail"),
    "declare": ("miso-instruction-new", "post", "miso-instruction-list"),
    "retract": ("miso-instruction-remove", "delete", "miso-instruction-detail"),
    "record performance": ("miso-performance-new", "post", "miso-performance"),
    "strike": ("miso-performance-remove", "delete", "miso-performance-detail"),
    "determine": ("miso-determination", "post", "miso-determinations"),
    "give notice": ("miso-deferral-notice", "post", "miso-deferral-notice"),
    "forfeit": ("miso-forfeit", "post", "miso-forfeit"),
    "deferred test": ("miso-deferred-test-new", "post", "miso-deferred-test-list"),
    "decide test": ("miso-deferred-test-decide", "post", "miso-deferred-test-decide"),
    "post credit": ("miso-credit-post", "post", "miso-credit-post"),
    "release credit": ("miso-credit-release", "post", "miso-credit-release"),
}


def browsing(user):
    client = Client()
    client.force_login(user)
    return client


def calling(user):
    client = APIClient()
    client.force_authenticate(user)
    return client


def page_text(user, name, registration, *args, **query):
    response = browsing(user).get(reverse(name, args=[registration.pk, *args]), query)
    assert response.status_code == 200
    return response.text.replace("&#x27;", "'")


def api_data(user, name, registration, *args):
    response = calling(user).get(reverse(f"api:{name}", args=[registration.pk, *args]))
    assert response.status_code == 200
    return response.json().get("results", response.json())


@dataclass(frozen=True)
class Answer:
    status: int
    # Empty when it was done.
    objection: str


class Door:
    def __init__(self, market):
        self.market = market

    def do(self, action, registration, *args, **data):
        assert self.ask(action, registration, *args, **data).objection == ""
        registration.refresh_from_db()

    def refusal(self, action, registration, *args, **data):
        answer = self.ask(action, registration, *args, **data)
        assert answer.objection, "It was done."
        return answer.objection

    def ask(self, action, registration, *args, by=None, **data):
        """As the registration's owner, unless somebody else is named."""
        user = by.user if by else self.market.owner(registration)
        return self.send(user, ACTIONS[action], [registration.pk, *args], data)


class Api(Door):
    def send(self, user, action, args, data):
        _, method, name = action
        response = getattr(calling(user), method)(reverse(f"api:{name}", args=args), data)
        said = (
            json.dumps(response.json(), ensure_ascii=False) if response.status_code >= 400 else ""
        )
        return Answer(response.status_code, said)


class Pages(Door):
    """Opens the form, changes the named fields and sends it, as a browser would."""

    def send(self, user, action, args, data):
        subject = [data.pop("subject")] if "subject" in data else []
        address = f"{reverse(action[0], args=[*args, *subject])}?season={data.pop('season', '')}"
        client = browsing(user)
        opened = client.get(address)
        typed = _filled(opened.context["form"], data) if opened.status_code == 200 else {}
        assert [name for name in typed if f'name="{name}"' not in opened.text] == []
        response = client.post(address, typed)
        if response.status_code == 200:
            errors = response.context["form"].errors.values()
            return Answer(200, " ".join(message for each in errors for message in each))
        return Answer(response.status_code, "" if response.status_code == 302 else "Not allowed")


def _filled(form, data):
    for name, prefix in [("asset_starts", "start"), ("asset_ends", "end"), ("left_out", "out")]:
        own = data.pop(name, {})
        for meter in own:
            data[f"{prefix}_{form.typed.index(meter)}"] = name == "left_out" or own[meter]
    values = {field.name: field.value() for field in form} | data
    typed = {name: _typed(form.fields[name], value) for name, value in values.items()}
    return {name: value for name, value in typed.items() if value is not None}


def _typed(field, value):
    if isinstance(field, EitherField):
        return {True: "yes", False: "no"}.get(value)
    if isinstance(field, forms.BooleanField):
        return "on" if value else None
    if isinstance(value, dict):
        return "\n".join(f"{day}, {degrees}" for day, degrees in value.items())
    return value.isoformat() if isinstance(value, datetime) else value
