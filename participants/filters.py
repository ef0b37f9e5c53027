"""Filters that the pages and the API share."""

import django_filters as filters
from django.db.models import Q, QuerySet

from core import clock
from participants import queries
from participants.models import Invitation, Membership, Organisation


class MemberFilter(filters.FilterSet):
    search = filters.CharFilter(label="Name or email", method="named")
    role = filters.ChoiceFilter(choices=Membership.Role.choices, empty_label="Any")

    def named(self, members: QuerySet[Membership], name: str, text: str) -> QuerySet[Membership]:
        return members.filter(Q(user__name__icontains=text) | Q(user__email__icontains=text))


class InvitationFilter(filters.FilterSet):
    email = filters.CharFilter(label="Email", lookup_expr="icontains")
    status = filters.ChoiceFilter(
        label="Status", choices=Invitation.Status.choices, empty_label="Any", method="with_status"
    )

    def with_status(
        self, invitations: QuerySet[Invitation], name: str, status: str
    ) -> QuerySet[Invitation]:
        unanswered = Q(accepted_at=None, revoked_at=None)
        conditions: dict[str, Q] = {
            Invitation.Status.OPEN: unanswered & Q(expires_at__gt=clock.now()),
            Invitation.Status.EXPIRED: unanswered & Q(expires_at__lte=clock.now()),
            Invitation.Status.ACCEPTED: Q(accepted_at__isnull=False),
            Invitation.Status.REVOKED: Q(revoked_at__isnull=False),
        }
        return invitations.filter(conditions[status])


class OrganisationFilter(filters.FilterSet):
    name = filters.CharFilter(lookup_expr="icontains")
    role = filters.ChoiceFilter("roles", choices=Organisation.Role.choices, method="holding")
    market = filters.CharFilter("markets", method="holding")

    def holding(
        self, organisations: QuerySet[Organisation], field: str, value: str
    ) -> QuerySet[Organisation]:
        return organisations.filter(**{f"{field}__contains": [value]})


class DirectoryFilter(OrganisationFilter):
    role = filters.ChoiceFilter(
        "roles",
        choices=[(role.value, role.label) for role in queries.DIRECTORY_ROLES],
        method="holding",
    )
