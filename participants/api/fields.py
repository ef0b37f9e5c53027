from django.db.models import QuerySet
from rest_framework import serializers

from core.users import signed_in
from participants import queries
from participants.models import Organisation


class OwnOrganisationField(serializers.PrimaryKeyRelatedField[Organisation]):
    """The id of one of the user's organisations. Any other reads as one that does not exist."""

    def get_queryset(self) -> QuerySet[Organisation]:
        return queries.organisations_of(signed_in(self.context["request"]))
