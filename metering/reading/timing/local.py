"""Puts local times on the true clock, through the hours that are skipped and repeated."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import tzinfo

import numpy as np

from metering.reading.cells.moments import DAY_SECONDS
from metering.reading.channel import Flags, Floats, Integers
from metering.reading.timing.changes import Change, changes_near, offsets
from rulebook.load import HOUR_SECONDS


@dataclass(kw_only=True)
class Local:
    """One series in the file's order. Placing it corrects `start` and `length`."""

    # On the wall clock.
    start: Integers
    length: Integers
    midnight: Integers
    values: Floats
    # Marked in the file as belonging to the repeated hour.
    repeated: Flags
    counted: bool
    ends: bool
    epoch: Integers = field(init=False)
    kept: Flags = field(init=False)
    # Positions of the readings that a warning must tell of.
    moved: list[int] = field(init=False, default_factory=list)
    overrunning: list[int] = field(init=False, default_factory=list)

    def place(self, zone: tzinfo) -> None:
        self.epoch = self.start - offsets(zone, self.start, wall=True)
        self.kept = np.ones(len(self.start), np.bool_)
        spare = self.repeated | (self.counted & (self.start - self.midnight >= DAY_SECONDS))
        for change in changes_near(zone, self.start):
            day = self._day_of(change)
            if change.skips:
                self._skip(change, day)
            else:
                spare[self._repeat(change, day)] = False
        # Columns and rows for the repeated hour are left blank or zero on all other days.
        self.kept &= ~spare | (self.repeated & _has_energy(self.values))
        self.overrunning = np.flatnonzero(spare & ~self.kept & _has_energy(self.values)).tolist()

    def vote(self, zone: tzinfo) -> int:
        """Above zero if the series runs straight through the changes, below if it follows them."""
        score = 0
        for change in changes_near(zone, self.start):
            day = self._day_of(change)
            hours = self._hours_around(change)
            before, during, after = (int((~np.isnan(self.values[hour])).sum()) for hour in hours)
            energy = [bool(_has_energy(self.values[hour]).any()) for hour in hours]
            if not change.skips:
                score -= during > max(before, after) > 0 or len(self._overrun(day)) > 0
            elif before == during == after and energy[1] and not self._runs_on(change, day):
                score += 1
            else:
                score -= energy[0] or energy[2]
        return score

    def follows(self, zone: tzinfo) -> bool:
        """Whether a skipped hour is plainly absent, or a repeated one plainly there twice."""
        for change in changes_near(zone, self.start):
            before, during, after = map(len, self._hours_around(change))
            if before == after > 0 and during == (0 if change.skips else 2 * before):
                return True
        return False

    def _hours_around(self, change: Change) -> list[Integers]:
        day = self._day_of(change)
        return [self._within(day, change.opens + n * change.shift, change) for n in (-1, 0, 1)]

    def _day_of(self, change: Change) -> Integers:
        """The positions around a change, earliest first even if the file runs backwards."""
        midnight = change.opens // DAY_SECONDS * DAY_SECONDS
        near = np.abs(self.start - change.opens) <= 2 * HOUR_SECONDS
        day = np.flatnonzero(near | (self.midnight == midnight))
        return day[::-1] if np.sign(np.diff(self.start[day])).sum() < 0 else day

    def _within(self, day: Integers, start: int, change: Change) -> Integers:
        return day[(self.start[day] >= start) & (self.start[day] < start + change.shift)]

    def _overrun(self, day: Integers) -> Integers:
        """The readings past the day's 24th hour, unless they are only there to fill a column."""
        into_day = self.start[day] - self.midnight[day]
        extra = day[self.counted & (into_day >= DAY_SECONDS) & ~np.isnan(self.values[day])]
        filler = not _has_energy(self.values[extra]).any() and _has_energy(self.values[day]).any()
        return extra[:0] if filler else extra

    def _runs_on(self, change: Change, day: Integers) -> bool:
        """Whether the short day is counted 1 to 23, with no place left for the skipped hour."""
        if not self.counted:
            return False
        last_hour = (change.opens // DAY_SECONDS + 1) * DAY_SECONDS - change.shift
        skipped, previous, last = (
            self.values[self._within(day, start, change)]
            for start in (change.opens, last_hour - change.shift, last_hour)
        )
        if np.isnan(skipped).all() or np.isnan(previous).all():
            return False
        return bool(np.isnan(last).all() or (_has_energy(skipped).any() > _has_energy(last).any()))

    def _skip(self, change: Change, day: Integers) -> None:
        if self._runs_on(change, day):
            self.epoch[day] = self.start[day] - change.before
            last_hour = (change.opens // DAY_SECONDS + 1) * DAY_SECONDS - change.shift
            self.kept[self._within(day, last_hour, change)] = False
            return
        start, end = self.start[day], self.start[day] + self.length[day]
        across = day[
            (start <= change.opens) & (end >= change.closes) & (end - start > change.shift)
        ]
        if len(across):
            self.length = self.length.copy()
            self.length[across] -= change.shift
        skipped = np.setdiff1d(self._within(day, change.opens, change), across)
        if self.ends:
            skipped = self._end_before_change(change, day, skipped)
        has_energy = _has_energy(self.values[skipped])
        self.kept[skipped[~has_energy]] = False
        self.moved += skipped[has_energy].tolist()

    def _end_before_change(self, change: Change, day: Integers, skipped: Integers) -> Integers:
        """The last interval before the change may be said to end at 03:00 as well as at 02:00."""
        closing = self.start[skipped] + self.length[skipped] == change.closes
        last = skipped[closing & ~np.isnan(self.values[skipped])]
        rivals = day[self.start[day] + self.length[day] == change.opens]
        if not len(last) or _has_energy(self.values[np.append(rivals, skipped[~closing])]).any():
            return skipped
        self.epoch[last] -= change.shift
        self.kept[rivals] = False
        return np.setdiff1d(skipped, last)

    def _repeat(self, change: Change, day: Integers) -> Integers:
        """Gives the positions that belong to the repeated hour, or run past 24:00 because of it."""
        if len(extra := self._overrun(day)):
            previous = day[max(int(np.argmax(day == extra[0])) - 1, 0)]
            if change.opens <= self.start[previous] < change.closes:
                into_hour = self.start[extra] - self.midnight[extra] - DAY_SECONDS
                self.epoch[extra] = change.epoch + into_hour
            else:
                self.epoch[day] = self.start[day] - change.before
            return extra
        self._respell(change, day)
        hour = self._within(day, change.opens, change)
        around = Counter(self.start[np.setdiff1d(day, hour)].tolist()).values()
        second = _second_pass(self.start[hour], self.values[hour], copies=min(around, default=1))
        self.epoch[hour] = self.start[hour] - np.where(second, change.after, change.before)
        return np.append(hour, day[self.repeated[day] & (self.start[day] < change.opens)])

    def _respell(self, change: Change, day: Integers) -> None:
        """The instant of the change is both 02:00 and 01:00. Spell it as the other times expect."""
        start = self.start[day]
        self.start[day[(start == change.closes) & (self.length[day] < 0)]] -= change.shift
        if self.ends:
            end = start + self.length[day]
            early = day[end == change.opens]
            if len(early) > max((end == change.closes).sum(), 1):
                self.start[early[1::2]] += change.shift


def _has_energy(values: Floats) -> Flags:
    return np.abs(values) > 0


def _second_pass(starts: Integers, values: Floats, *, copies: int) -> Flags:
    """Which readings of the repeated hour are its second run. The day is there `copies` times."""
    steps = np.diff(starts)
    if copies == 1 and (steps <= 0).sum() == 1:
        return np.arange(len(starts)) > np.argmax(steps <= 0)
    second = np.zeros(len(starts), np.bool_)
    for start in np.unique(starts):
        same = np.flatnonzero(starts == start)
        if len(same) > copies:
            differs = values[same] != values[same[0]]
            by_value = len(same) > 2 and differs.any() and not differs.all()
            second[same] = differs if by_value else np.arange(len(same)) % 2
    return second
