"""Reads a meter file as the utility gave it."""

from metering.reading.answers import Answers, Role, Stamps, Unit
from metering.reading.channel import Channel, Direction, MeterFile, Suspect
from metering.reading.errors import OpenAnswer, Question, Unreadable
from metering.reading.reader import read_loads, read_meter_file
from metering.reading.sources.rows import Row
from metering.reading.table import Header, Table, find_header, lost_digits, read_table
from metering.reading.understanding import Column, Origin, Setting, Understanding

__all__ = [
    "Answers",
    "Channel",
    "Column",
    "Direction",
    "Header",
    "MeterFile",
    "OpenAnswer",
    "Origin",
    "Question",
    "Role",
    "Row",
    "Setting",
    "Stamps",
    "Suspect",
    "Table",
    "Understanding",
    "Unit",
    "Unreadable",
    "find_header",
    "lost_digits",
    "read_loads",
    "read_meter_file",
    "read_table",
]
