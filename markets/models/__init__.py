from markets.models.base import RuleInput
from markets.models.market import PlanningYear, Zone
from markets.models.overrides import Holiday, ParameterSetting, PostedDate

__all__ = ["Holiday", "ParameterSetting", "PlanningYear", "PostedDate", "RuleInput", "Zone"]
