from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import QuerySet, prefetch_related_objects

from accreditation.isone import capacity, standing
from accreditation.isone.models import Filing
from accreditation.isone.room import Room, Rooms
from core.errors import Refused
from core.rows import LazyRows
from markets.isone.queries import today
from markets.models import PlanningYear
from registrations.isone.dossier import Dossier
from registrations.models import Resource
from rulebook import periods
from rulebook.isone import calendar
from rulebook.isone.kinds import Auction, ResourceType


class Summary:
    """A resource as it is today. Each part is found when it is read, so a list costs one page."""

    def __init__(self, resource: Resource) -> None:
        self.resource, self.dossier = resource, Dossier(resource)
        self.id, self.unique_name = resource.pk, resource.unique_name
        self.organisation = resource.organisation.name

    @classmethod
    def preload(cls, summaries: Iterable["Summary"]) -> None:
        """All that a list shows, in the same few queries however many there are."""
        by_id = {each.id: each for each in summaries}
        Dossier.preload(
            [each.dossier for each in by_id.values()], periods.PlanningYear.containing(today())
        )
        resources = [each.resource for each in by_id.values()]
        prefetch_related_objects(resources, *standing.OF_A_RESOURCE)
        left = standing.departures(by_id)
        for pk, each in by_id.items():
            each.leaves_from = _year_of(left.get(pk))

    @property
    def name(self) -> str:
        return str(self.dossier)

    @property
    def zone(self) -> str:
        return self.dossier.zone.name

    @property
    def resource_type(self) -> ResourceType:
        return ResourceType(self.dossier.present.terms.resource_type)

    @property
    def last_day(self) -> date | None:
        case = self.dossier.present
        return case.portfolio.last_day if case.counted else None

    @property
    def registrations(self) -> list[int]:
        return [each.pk for each in self.dossier.registrations]

    @cached_property
    def existing(self) -> bool:
        this_year = periods.PlanningYear.containing(today())
        return standing.is_existing(self.dossier, this_year, on=today())

    @cached_property
    def leaves_from(self) -> str | None:
        return _year_of(standing.departure(self.resource))

    @cached_property
    def obligation_mw(self) -> float:
        held = list(self.resource.isone_obligations.all())
        return float(standing.committed_mw(held, today().replace(day=1)))

    @property
    def standing(self) -> str:
        if self.leaves_from:
            return f"Leaves from {self.leaves_from}"
        return "Existing" if self.existing else "New"


def summaries(resources: QuerySet[Resource]) -> LazyRows[int, Summary]:
    def make(ids: Sequence[int]) -> list[Summary]:
        made = list(map(Summary, resources.filter(pk__in=ids)))
        Summary.preload(made)
        return made

    return LazyRows(list(resources.values_list("pk", flat=True)), make)


def _year_of(departure: Filing | None) -> str | None:
    return str(departure.qualification.planning_year) if departure else None


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What it could bring to one auction, if that were held today."""

    auction: Auction
    month: date | None
    room: Room | None
    # Why it can't enter.
    obstacle: str = ""

    @property
    def name(self) -> str:
        return f"Monthly, {calendar.name_of(self.month)}" if self.month else self.auction.label

    @property
    def stand_ins(self) -> str:
        return capacity.stand_ins(self.room.calculation) if self.room else ""

    @property
    def remark(self) -> str:
        return self.obstacle or (self.stand_ins and f"Not measured: {self.stand_ins}")


def entry(dossier: Dossier, year: PlanningYear, auction: Auction, month: date | None) -> Entry:
    return _entry(Rooms(dossier, year, on=today()), auction, month)


def _entry(rooms: Rooms, auction: Auction, month: date | None) -> Entry:
    try:
        room = rooms.of(auction, month)
    except Refused as refusal:
        return Entry(auction=auction, month=month, room=None, obstacle=refusal.message)
    return Entry(auction=auction, month=month, room=room)


def auctions_of(year: PlanningYear) -> list[tuple[Auction, date | None]]:
    return [
        *((each, None) for each in Auction if each is not Auction.MONTHLY),
        *((Auction.MONTHLY, month) for month in calendar.months_of(year.period)),
    ]


def entries(dossier: Dossier, year: PlanningYear) -> list[Entry]:
    rooms = Rooms(dossier, year, on=today())
    return [_entry(rooms, *each) for each in auctions_of(year)]
