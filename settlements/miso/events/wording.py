from collections.abc import Sequence

from rulebook import units


def hours_ending(hours: Sequence[int]) -> str:
    """For the middle of a sentence."""
    if len(hours) == 1:
        return f"hour ending {hours[0]}"
    return units.HOURS_ENDING.show(tuple(hours)).lower()
