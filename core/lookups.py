from typing import Any

from django.db.models import BooleanField, Func


class Among(Func):
    """`value = ANY(array)`. PostgreSQL builds the array once, and takes it to an index in order.

    With `IN` it may hash the whole of both sides, or hold each row against every value.
    """

    arity = 2
    template = "(%(expressions)s))"
    arg_joiner = " = ANY("
    output_field: Any = BooleanField()
