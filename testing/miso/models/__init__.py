from testing.miso.models.announcement import TestNotice
from testing.miso.models.credit import CreditEntry
from testing.miso.models.deferral import DeferralNotice, DeferredTest, Forfeiture
from testing.miso.models.demonstration import Demonstration, Determination
from testing.miso.models.performance import DeclaredInstruction, PerformanceRecord
from testing.miso.models.test import RealPowerTest, TestRecord

__all__ = [
    "CreditEntry",
    "DeclaredInstruction",
    "DeferralNotice",
    "DeferredTest",
    "Demonstration",
    "Determination",
    "Forfeiture",
    "PerformanceRecord",
    "RealPowerTest",
    "TestNotice",
    "TestRecord",
]
