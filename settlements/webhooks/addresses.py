"""Which addresses a webhook may reach: public ones, and never a host of our own network."""

import socket
from dataclasses import dataclass
from ipaddress import IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

# IPv6 has several ranges that carry an IPv4 address inside. Only ordinary unicast is let through.
_GLOBAL_UNICAST = ip_network("2000::/3")


class UnreachableError(Exception):
    """The message is for the webhook's owner."""


@dataclass(frozen=True, kw_only=True)
class Target:
    host: str
    port: int
    path: str
    # Connect to what was checked: the name may resolve differently next time.
    ip: str


def checked(url: str) -> Target:
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port or 443
    except ValueError:
        raise UnreachableError("That isn't an address.") from None
    if parts.scheme != "https" or not host or "@" in parts.netloc or not url.isascii():
        raise UnreachableError(
            "The address must begin with https://, be in ASCII, and hold no user name."
        )
    found = resolve(host, port)
    # One message for both, so that it can't be used to learn which internal names exist.
    if not found or not all(map(is_public, found)):
        raise UnreachableError(f"{host} isn't on the public internet.")
    return Target(
        host=host,
        port=port,
        path=(parts.path or "/") + (f"?{parts.query}" if parts.query else ""),
        ip=found[0],
    )


def resolve(host: str, port: int) -> list[str]:
    try:
        return [str(each[4][0]) for each in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]
    except OSError:
        return []


def is_public(text: str) -> bool:
    address = ip_address(text)
    if isinstance(address, IPv6Address) and (
        address not in _GLOBAL_UNICAST or address.sixtofour or address.teredo
    ):
        return False
    return address.is_global and not address.is_multicast
