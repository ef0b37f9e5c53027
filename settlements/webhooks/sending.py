"""One attempt to deliver. It follows no redirect, uses no proxy, and reads no body."""

import hmac
import json
import socket
import ssl
import threading
import time
from contextlib import suppress
from http.client import HTTPException, HTTPSConnection

from settlements.models import Delivery
from settlements.webhooks import addresses
from settlements.webhooks.addresses import Target, UnreachableError

PATIENCE_SECONDS = 10


def signature(secret: str, *, timestamp: int, body: bytes) -> str:
    digest = hmac.digest(secret.encode(), f"{timestamp}.".encode() + body, "sha256")
    return f"t={timestamp},v1={digest.hex()}"


def send(delivery: Delivery) -> None:
    """The address is checked again each time, since a name can be pointed elsewhere."""
    target = addresses.checked(delivery.webhook.url)
    body = json.dumps(
        {"id": str(delivery.uuid), "type": delivery.kind, "data": delivery.data}
    ).encode()
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Loadledger",
        "Loadledger-Signature": signature(
            delivery.webhook.secret, timestamp=int(time.time()), body=body
        ),
    }
    began = time.monotonic()
    try:
        status = _post(target, body, headers)
    except ssl.SSLCertVerificationError:
        raise UnreachableError(f"The certificate of {target.host} isn't trusted.") from None
    except (OSError, HTTPException):
        raise UnreachableError(
            f"The connection to {target.host} failed."
            if time.monotonic() - began < PATIENCE_SECONDS
            else f"{target.host} didn't answer within {PATIENCE_SECONDS} seconds."
        ) from None
    if not 200 <= status < 300:
        raise UnreachableError(f"{target.host} answered {status}.")


def _post(target: Target, body: bytes, headers: dict[str, str]) -> int:
    context = ssl.create_default_context()
    plain = socket.create_connection((target.ip, target.port), PATIENCE_SECONDS)
    with context.wrap_socket(plain, server_hostname=target.host) as secure:
        # A timeout is for each read, so a server that drips its answer would outlast it.
        watchdog = threading.Timer(PATIENCE_SECONDS, _hang_up, [secure])
        watchdog.start()
        try:
            connection = HTTPSConnection(target.host, target.port, context=context)
            connection.sock = secure
            connection.request("POST", target.path, body, headers)
            with connection.getresponse() as response:
                return response.status
        finally:
            watchdog.cancel()


def _hang_up(connected: socket.socket) -> None:
    with suppress(OSError):
        connected.shutdown(socket.SHUT_RDWR)
