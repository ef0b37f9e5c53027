from core.models.calculation import Calculation
from core.models.history import HistoryEntry
from core.models.job import Job
from core.models.notice import Notice

__all__ = ["Calculation", "HistoryEntry", "Job", "Notice"]
