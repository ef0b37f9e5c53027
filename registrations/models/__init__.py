from registrations.models.asset import Asset, AssetImport
from registrations.models.contest import Contest
from registrations.models.discussion import Comment, Deficiency, DocumentRequest, Enclosure
from registrations.models.document import Document, StoredFile
from registrations.models.extension import Extension
from registrations.models.feed import CalendarFeed
from registrations.models.figure import Assessment, Figure
from registrations.models.registration import (
    SEASON_CHOICES,
    Registration,
    Resource,
    Revision,
)
from registrations.models.review import Review

__all__ = [
    "SEASON_CHOICES",
    "Assessment",
    "Asset",
    "AssetImport",
    "CalendarFeed",
    "Comment",
    "Contest",
    "Deficiency",
    "Document",
    "DocumentRequest",
    "Enclosure",
    "Extension",
    "Figure",
    "Registration",
    "Resource",
    "Review",
    "Revision",
    "StoredFile",
]
