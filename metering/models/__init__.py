from metering.models.block import Block
from metering.models.change import Change
from metering.models.file_meter import FileMeter
from metering.models.meter import Meter
from metering.models.suspect import SuspectReading
from metering.models.upload import Upload
from metering.models.version import Version

__all__ = ["Block", "Change", "FileMeter", "Meter", "SuspectReading", "Upload", "Version"]
