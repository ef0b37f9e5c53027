"""Which menu entries a person is offered. It grants nothing: each page checks for itself."""

from collections.abc import Callable

from participants.models import Organisation, User

Role = Organisation.Role


def shown_to(*roles: str, market: str | None = None) -> Callable[[User], bool]:
    """Members of an organisation that has any of these roles."""

    def is_shown(user: User) -> bool:
        return any(
            set(roles) & set(held) and market in (None, *markets)
            for held, markets in user.roles_and_markets
        )

    return is_shown
