"""No name is really looked up here, and the only address ever reached is this file's own server."""

import hashlib
import hmac
import json
import socket
import ssl
import threading
import time
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
import trustme
from django.urls import reverse
from django.utils import timezone

from core.models import Notice
from settlements.models import Delivery, Webhook
from settlements.webhooks import addresses, operations, sending
from tests import factories
from tests.accreditation.conftest import api, signed_in
from tests.scenario import Party

HOST, OURS = "hooks.example.org", "127.0.0.1"


@pytest.fixture(autouse=True)
def network(monkeypatch):
    """Names resolve from `names`. Each connection is noted, and refused unless it is `allowed`."""
    stub = SimpleNamespace(names={}, tried=[], allowed=None)
    connect = socket.socket.connect

    def look_up(host, port, *args, **kwargs):
        if not (found := [OURS] if host == OURS else stub.names.get(host)):
            raise socket.gaierror
        return [(socket.AF_INET, socket.SOCK_STREAM, 0, "", (ip, port)) for ip in found]

    def guarded(self, address):
        if self.family != socket.AF_UNIX:  # the test's own Valkey
            stub.tried.append(address)
            if address != stub.allowed:
                raise ConnectionRefusedError
        connect(self, address)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    monkeypatch.setattr(socket.socket, "connect", guarded)
    return stub


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.received.append((self.path, self.headers, body))
        if self.server.status is None:
            self.rfile.read(1)  # until the sender hangs up
            return
        self.send_response(self.server.status)
        self.send_header("Location", f"{self.server.url}&moved")
        self.end_headers()

    def log_message(self, *args):
        pass


@pytest.fixture
def server(network, monkeypatch, tmp_path):
    """A local TLS server, which stands in for a public one."""
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert(HOST).configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    is_public = addresses.is_public
    monkeypatch.setattr(addresses, "is_public", lambda ip: ip == OURS or is_public(ip))
    monkeypatch.setattr(socket, "getfqdn", lambda name: HOST)
    with HTTPServer((OURS, 0), Receiver) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.received, server.status = [], 204
        server.url = f"https://{HOST}:{server.server_port}/in?from=miso"
        network.names[HOST], network.allowed = [OURS], (OURS, server.server_port)
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        yield server
        server.shutdown()
        thread.join()


@pytest.fixture
def owner(db):
    return Party("Northwind Aggregation", "mp")


def add(owner, url, *, by=None):
    return api(
        by or owner, "post", "webhooks/", {"organisation": owner.organisation.pk, "url": url}
    )


@pytest.fixture
def announce(owner, run_jobs):
    def one():
        operations.announce(owner.organisation, kind="instruction", data={"mw": 1.5})
        run_jobs()
        return Delivery.objects.first()

    return one


@pytest.fixture
def retry(run_jobs, clock):
    def when_due():
        Delivery.objects.exclude(due_at=None).update(due_at=timezone.now())
        operations.send_due(clock.now())
        run_jobs()
        return Delivery.objects.first()

    return when_due


def test_only_ordinary_public_addresses_count_as_public():
    internal = """127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.7.7 100.64.0.1 224.0.0.1
        255.255.255.255 ::1 :: fe80::1%eth0 fd00::1 ff02::1 ::ffff:10.1.2.3 64:ff9b::a01:203
        2002:a01:203:: 2001::1 2001:db8::1"""

    assert [ip for ip in internal.split() if addresses.is_public(ip)] == []
    assert addresses.is_public("93.184.216.34")
    assert addresses.is_public("2606:2800:220:1::1")


def test_an_internal_or_malformed_address_is_refused_when_it_is_saved(owner, network):
    network.names = {
        "inside.example.org": ["10.1.2.3"],
        "both.example.org": ["93.184.216.34", "::1"],
    }

    for url, message in [
        ("https://inside.example.org/", "isn't on the public internet"),
        ("https://both.example.org/", "isn't on the public internet"),
        ("https://unknown.example.org/", "isn't on the public internet"),
        ("http://inside.example.org/", "must begin with https://"),
        ("https://name@inside.example.org/", "hold no user name"),
        ("https://inside.example.org/é", "be in ASCII"),
        ("https://inside.example.org:99999/", "isn't an address"),
        ("https://inside.example.org/a b", "valid URL"),
    ]:
        refused = add(owner, url)
        assert (refused.status_code, message in refused.text) == (400, True), url
    form = {"organisation": owner.organisation.pk, "url": "https://inside.example.org/"}
    assert "on the public internet.</li>" in signed_in(owner).post(reverse("webhooks"), form).text
    assert not Webhook.objects.exists()
    assert network.tried == []


def test_a_name_that_has_come_to_point_inside_is_refused_when_sending(owner, network, announce):
    Webhook.objects.create(organisation=owner.organisation, url=f"https://{HOST}/")
    network.names[HOST] = ["10.1.2.3"]

    delivery = announce()

    assert (delivery.state, delivery.error) == ("Trying", f"{HOST} isn't on the public internet.")
    assert network.tried == []


def test_a_delivery_is_signed_and_tried_again_under_the_same_id(
    owner, server, announce, retry, run_jobs, clock
):
    secret = add(owner, server.url).json()["secret"]
    server.status = 503
    assert announce().error == f"{HOST} answered 503."
    operations.send_due(clock.now())
    run_jobs()
    assert len(server.received) == 1

    server.status = 204
    delivery = retry()
    retry()

    assert (delivery.state, delivery.attempts, delivery.error) == ("Delivered", 2, "")
    assert len(server.received) == 2
    for path, headers, body in server.received:
        parts = dict(part.split("=") for part in headers["Loadledger-Signature"].split(","))
        expected = hmac.new(secret.encode(), parts["t"].encode() + b"." + body, hashlib.sha256)
        assert parts["v1"] == expected.hexdigest()
        assert abs(int(parts["t"]) - time.time()) < 60
        assert path == "/in?from=miso"
        assert json.loads(body) == {
            "id": str(delivery.uuid),
            "type": "instruction",
            "data": {"mw": 1.5},
        }


def test_a_redirect_is_not_followed_and_the_eighth_failure_is_reported(
    owner, server, announce, retry
):
    add(owner, server.url)
    server.status = 307

    delivery, waits = announce(), []
    while delivery.due_at and len(waits) < 20:
        waits.append(round((delivery.due_at - timezone.now()) / timedelta(minutes=1)))
        delivery = retry()

    assert waits == [1, 2, 4, 8, 16, 32, 64]
    assert [path for path, *_ in server.received] == ["/in?from=miso"] * 8
    assert delivery.state == "Failed"
    assert Notice.objects.get().body == f"{HOST} answered 307. It was tried 8 times."


def test_each_kind_of_failure_says_what_happened(
    owner, server, network, announce, retry, monkeypatch
):
    add(owner, server.url)
    with monkeypatch.context() as patch:
        patch.setattr(sending, "PATIENCE_SECONDS", 0.3)
        server.status = None
        assert announce().error == f"{HOST} didn't answer within 0.3 seconds."
    monkeypatch.delenv("SSL_CERT_FILE")
    assert retry().error == f"The certificate of {HOST} isn't trusted."
    network.allowed = None
    assert retry().error == f"The connection to {HOST} failed."


def test_administrators_add_test_and_remove_webhooks(owner, server, announce, retry, run_jobs):
    client, page = signed_in(owner), reverse("webhooks")
    client.post(page, {"organisation": owner.organisation.pk, "url": server.url})
    webhook = Webhook.objects.get()
    one = reverse("webhook", args=[webhook.pk])
    assert api(owner, "post", f"webhooks/{webhook.pk}/ping/").status_code == 202
    run_jobs()
    shown = client.post(one, {"ping": ""}, follow=True).text
    assert all(text in shown for text in (webhook.secret, "Delivered", "within the last minute"))
    (listed,) = api(owner, "get", f"webhooks/{webhook.pk}/deliveries/").json()["results"]
    assert (listed["kind"], listed["state"]) == ("ping", "Delivered")
    viewer = factories.member(owner.organisation, "read_only")
    assert add(owner, server.url, by=viewer).status_code == 403
    for other in (viewer, Party("Southgate Flex", "mp")):
        assert api(other, "get", "webhooks/").json()["results"] == []
        assert signed_in(other).post(one, {"remove": ""}).status_code == 404

    server.status = 500
    announce()
    assert api(owner, "delete", f"webhooks/{webhook.pk}/").status_code == 204
    assert retry().state == "Failed"
    announce()
    assert len(server.received) == 2
    assert [add(owner, server.url).status_code for _ in range(6)] == [201] * 5 + [400]
