from registrations.miso.models.terms import LseChange, SeasonTerms, Terms
from registrations.miso.models.verification import AssetCheck, Contribution

__all__ = ["AssetCheck", "Contribution", "LseChange", "SeasonTerms", "Terms"]
