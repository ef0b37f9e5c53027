"""A revision as people read it: its answers, its figures, and what has changed."""

from dataclasses import dataclass
from typing import NamedTuple

from django.urls import reverse

from registrations import programmes
from registrations.case import Case
from registrations.models import Figure
from registrations.standing import Standing


class Answer(NamedTuple):
    label: str
    value: str


@dataclass(frozen=True, kw_only=True)
class AnsweredSection:
    key: str
    title: str
    url: str
    answers: list[Answer]


class ChangedAnswer(NamedTuple):
    label: str
    was: str
    now: str


class FigureRow(NamedTuple):
    key: str
    label: str
    # One for each registered season.
    figures: list[Figure | None]


def sections(case: Case, standing: Standing) -> list[AnsweredSection]:
    return [
        AnsweredSection(
            key=section.key,
            title=section.title,
            url=reverse(section.url_name, args=[case.registration.pk]),
            answers=[Answer(*answer) for answer in section.answers(case)],
        )
        for section in programmes.of(case.registration).ordered_sections()
        if standing.sees_everything or not section.confidential
    ]


def changed_answers(case: Case, standing: Standing, *, since: Case) -> list[ChangedAnswer]:
    old, new = (
        {label: value for section in sections(each, standing) for label, value in section.answers}
        for each in (since, case)
    )
    return [
        ChangedAnswer(label, old.get(label, ""), new.get(label, ""))
        for label in new | old
        if old.get(label) != new.get(label)
    ]


def figures(case: Case, standing: Standing) -> list[Figure]:
    """All but the capacity tell how a customer uses power."""
    found = case.figures.values()
    return [figure for figure in found if standing.sees_readings or figure.key == Figure.CAPACITY]


def figure_rows(case: Case, standing: Standing) -> list[FigureRow]:
    labels = {figure.key: figure.label for figure in figures(case, standing)}
    return [
        FigureRow(key, labels[key], [case.figures.get((key, season)) for season in case.seasons])
        for key in sorted(labels, key=lambda key: key == Figure.CAPACITY)
    ]
