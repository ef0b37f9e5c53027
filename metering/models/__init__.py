from metering.models.meter import Meter

__all__ = ["Meter"]
