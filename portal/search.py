"""One search, of all that a user may see: resources, accounts, meters and organisations."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.db.models import BooleanField, Case, F, OuterRef, Q, Subquery, Value, When
from django.db.models.functions import Collate, Upper
from django.db.models.lookups import Contains
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import valid
from core.users import signed_in
from metering.queries import meters_visible_to
from participants.models import Organisation, User
from participants.queries import directory_for, organisation_ids
from registrations import queries
from registrations.models import Asset, Resource, Revision
from registrations.models.asset import key_of_account

MOST_OF_A_KIND = 20
SHORTEST, LONGEST = 2, 200


class Hit(NamedTuple):
    kind: str
    id: int
    name: str
    detail: str
    link: str


def search(user: User, text: str) -> list[Hit]:
    finders = (_registrations, _accounts, _meters, _organisations)
    return [hit for find in finders for hit in find(user, text)]


def _has(field: str, text: str) -> Q:
    """Whatever its case. No index serves this, and ASCII is folded in half the time."""
    if text.isascii():
        return Q(Contains(Upper(Collate(field, "C")), text.upper()))
    return Q(**{f"{field}__icontains": text})


def _registrations(user: User, text: str) -> Iterator[Hit]:
    resources = Resource.objects.filter(_has("unique_name", text))
    named = queries.visible_to(user).filter(_has("name", text) | Q(resource__in=resources))
    # Not joined: PostgreSQL expects next to no matches, and would loop over every organisation.
    named = named.select_related(None).prefetch_related("organisation", "planning_year")
    for each in named.order_by("-pk")[:MOST_OF_A_KIND]:
        detail = f"{each.planning_year.get_market_display()} · {each.organisation}"
        status = each.get_status_display()
        yield Hit(
            "registration", each.pk, str(each), f"{detail} · {status}", each.get_absolute_url()
        )


def _accounts(user: User, text: str) -> Iterator[Hit]:
    """In each registration's latest revision that the user may see, and the one in force."""
    current = (
        Q(pk=F("registration__draft"))
        | Q(pk=F("registration__submitted"))
        | Q(pk=F("registration__in_force"))
    )
    revisions = queries.revisions_of(user, Revision.objects.filter(current))
    named = Q(searched__contains=Upper(Value(text)))
    if key := key_of_account(text):
        named |= Q(account_key__startswith=key)
    # Not `Exists`, for which PostgreSQL may first list all that they see.
    is_seen = Q(
        revision=Subquery(revisions.filter(pk=OuterRef("revision")).order_by().values("pk"))
    )
    seen = Case(When(_perhaps_seen(user), then=is_seen), default=False, output_field=BooleanField())
    newest = Asset.objects.filter(named, seen).order_by("-pk")
    newest = newest.prefetch_related("revision__registration__planning_year")
    # An asset has one key in every revision, and a registration has at most three of those.
    found = {
        (each.revision.registration_id, each.key): each
        for each in reversed(newest[: 3 * MOST_OF_A_KIND])
    }
    for each in list(found.values())[::-1][:MOST_OF_A_KIND]:
        revision = each.revision
        query = {"revision": revision.number, "search": each.account_number}
        yield Hit(
            "account",
            each.pk,
            f"{each.name}, account {each.account_number}",
            f"{revision.name}, {revision.registration.planning_year} · {each.address}",
            reverse("assets", args=[revision.registration_id], query=query),
        )


def _perhaps_seen(user: User) -> Q:
    """Of assets. It is quick, and rules out most of those that the user can't see."""
    own = Revision.objects.filter(registration__organisation__in=organisation_ids(user))
    reviewed = queries.reviews_of(user).values("revision")
    return Q(revision__in=own.order_by().values("pk").union(reviewed.order_by(), all=True))


def _meters(user: User, text: str) -> Iterator[Hit]:
    meters = meters_visible_to(user).filter(_has("number", text)).select_related("organisation")
    for each in meters.order_by("number")[:MOST_OF_A_KIND]:
        link = reverse("meter", args=[each.pk])
        yield Hit("meter", each.pk, each.number, str(each.organisation), link)


def _organisations(user: User, text: str) -> Iterator[Hit]:
    """Their own, the utilities that they could name, and those whose registrations they see."""
    own = organisation_ids(user)
    known = (
        Q(pk__in=own)
        | Q(pk__in=directory_for(user))
        | Q(pk__in=queries.visible_to(user).values("organisation"))
    )
    for each in Organisation.objects.filter(known, name__icontains=text)[:MOST_OF_A_KIND]:
        theirs = reverse("registrations", query={"search": each.name})
        link = reverse("organisation", args=[each.pk]) if each.pk in own else theirs
        yield Hit("organisation", each.pk, each.name, "Yours" if each.pk in own else "", link)


class SearchForm(forms.Form):
    q = forms.CharField(min_length=SHORTEST, max_length=LONGEST)


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    hits = search(signed_in(request), form.cleaned_data["q"]) if form.is_valid() else []
    if len(hits) == 1:
        return redirect(hits[0].link)
    context = {"hits": hits, "sought": form.cleaned_data.get("q"), "most": MOST_OF_A_KIND}
    return render(request, "portal/search.html", context)


class SoughtSerializer(serializers.Serializer[Any]):
    q = serializers.CharField(min_length=SHORTEST, max_length=LONGEST)


class HitSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="registration, account, meter or organisation.")
    id = serializers.IntegerField()
    name = serializers.CharField()
    detail = serializers.CharField()
    link = serializers.CharField(help_text="Its page.")


class Search(views.APIView):
    @extend_schema(parameters=[SoughtSerializer], responses=HitSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Resources, accounts, meters and organisations. It gives up to 20 of each."""
        hits = search(signed_in(request), valid(SoughtSerializer, request.GET)["q"])
        return Response(HitSerializer(hits, many=True).data)
