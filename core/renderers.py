"""The API's JSON, with room for megabytes that PostgreSQL has already written as JSON."""

from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from rest_framework.renderers import JSONRenderer
from rest_framework.utils.encoders import JSONEncoder


@dataclass(frozen=True)
class Verbatim:
    """Goes into the answer as it is. Parsing it and writing it out would take far longer."""

    json: str


class _Encoder(JSONEncoder):
    def encode(self, data: Any) -> str:
        # Random, so that no user's text can pass for it.
        self._mark, self._held = uuid4().hex, list[str]()
        first, *rest = super().encode(data).split(f'"{self._mark}"')
        return "".join(
            [first, *(each for pair in zip(self._held, rest, strict=True) for each in pair)]
        )

    def default(self, value: Any) -> Any:
        if not isinstance(value, Verbatim):
            return super().default(value)
        self._held.append(value.json)
        return self._mark


class Renderer(JSONRenderer):
    encoder_class = _Encoder
