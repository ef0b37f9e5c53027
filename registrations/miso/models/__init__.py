from registrations.miso.models.lse_change import LseChange
from registrations.miso.models.terms import SeasonTerms, Terms
from registrations.miso.models.verification import AssetCheck, Contribution

__all__ = ["AssetCheck", "Contribution", "LseChange", "SeasonTerms", "Terms"]
