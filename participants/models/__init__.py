from participants.models.invitation import Invitation
from participants.models.organisation import Membership, Organisation
from participants.models.token import ApiToken
from participants.models.user import User

__all__ = ["ApiToken", "Invitation", "Membership", "Organisation", "User"]
