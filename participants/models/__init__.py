from participants.models.organisation import Membership, Organisation
from participants.models.token import ApiToken
from participants.models.user import User

__all__ = ["ApiToken", "Membership", "Organisation", "User"]
