from typing import Any

from django.db.models import BooleanField, Func


class Among(Func):
    """`value = ANY(array)`. PostgreSQL builds the array once, and takes it to an index in order.

    With `IN (subquery)` it would hash the whole of both sides, at two or three times the cost.
    """

    arity = 2
    template = "(%(expressions)s))"
    arg_joiner = " = ANY("
    output_field: Any = BooleanField()
