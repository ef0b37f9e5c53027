from settlements.miso.models.availability import Availability
from settlements.miso.models.consequence import Disqualification, Investigation
from settlements.miso.models.earnings import Claim, ClaimEvidence
from settlements.miso.models.event import Call, CallHour, Event, Instruction
from settlements.miso.models.inputs import LseLoad, RsgRate

__all__ = [
    "Availability",
    "Call",
    "CallHour",
    "Claim",
    "ClaimEvidence",
    "Disqualification",
    "Event",
    "Instruction",
    "Investigation",
    "LseLoad",
    "RsgRate",
]
