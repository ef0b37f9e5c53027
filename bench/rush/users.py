"""One aggregator's user, who registers a site through the API and remembers what was accepted."""

import hashlib
import math
import time
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import requests

from bench.market import homes
from metering import blocks
from metering.models import Upload
from participants.models import Membership, Organisation, User
from participants.operations import tokens
from portal.demo.sample.miso.desk import USUAL_TERMS, hours_of
from registrations.miso.programme import LMR
from registrations.models import Registration

PATIENCE_SECONDS = 300
POLL_SECONDS = 2


class FailedError(Exception):
    pass


class Participant:
    def __init__(self, name: str, number: int, *, url: str) -> None:
        self.name, self.meter, self.kw = f"{name} {number}", f"{name[0]}{number}", 1000 + 4 * number
        self.organisation = Organisation.objects.create(
            name=self.name, roles=["mp", "arc"], markets=[LMR.market], nerc_id="SAMPLE"
        )
        user = User.objects.create_user(f"{self.organisation.pk}@example.org", name=self.name)
        self.organisation.memberships.create(user=user, role=Membership.Role.SUBMITTER)
        self._url, self._http = f"{url}/api/v1/", requests.Session()
        self._http.trust_env = False  # or a proxy might be sent what is meant for loopback
        self._http.headers["Authorization"] = f"Bearer {tokens.create(name=name, by=user)[1]}"
        # As a proxy in front would. A kept connection can time out just as it is used again.
        self._http.headers["Connection"] = "close"
        self._year, self._place = homes.year().pk, {k: v.pk for k, v in homes.place().items()}
        self.readings = homes.summer_kw(self.kw, spread=200)
        self._file = homes.summer_file(self.meter, self.readings)
        self._documents: set[str] = set()
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)

    def register(self) -> None:
        about = {"organisation": self.organisation.pk, "planning_year": self._year}
        started = self._save("registrations/", programme=LMR.key, name=self.name, **about)
        within = f"registrations/{started['id']}/"
        for terms in (USUAL_TERMS, self._place, {"by_season": {"summer": {"interruptions": 5}}}):
            self._send("saving", "PATCH", f"{within}miso/terms/", json=terms)
        site = {"name": self.name, "address": f"{self.kw} Deadline Lane", "reduction_mw": 1}
        self._save(f"{within}assets/", account_number=self.meter, meter_number=self.meter, **site)
        upload = self.upload(self._file)
        hours = {edge: at.isoformat() for edge, at in hours_of(homes.TESTED).items()}
        self._save(f"{within}miso/tests/", all_curtailed=True, **hours)
        for check in self._send("reading", "GET", f"{within}checks/")["results"]:
            if check["key"].startswith("document."):
                self._attach(within, kind=check["key"].removeprefix("document."))
        self.wait_until_stored(upload)
        self._send("submitting", "POST", f"{within}submit/", json={"certified": True})

    def upload(self, content: bytes, **answers: str) -> int:
        data = {"organisation": self.organisation.pk, **answers}
        files = {"file": ("readings.csv", content)}
        return int(self._send("uploading", "POST", "uploads/", data=data, files=files)["id"])

    def wait_until_stored(self, upload: int) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (state := self._send("reading", "GET", f"uploads/{upload}/")["status"]) != "stored":
            if state not in Upload.WORKING or time.monotonic() > deadline:
                raise FailedError(f"{self.name}'s upload is {state}.")
            time.sleep(POLL_SECONDS)

    def losses(self) -> Iterator[str]:
        """What the database and the file store don't hold as it was sent."""
        own = Registration.objects.filter(organisation=self.organisation)
        if len(own) != 1 or not (revision := own[0].submitted):
            yield f"{self.name} hasn't exactly one submission"
            return
        case = LMR.case(revision)
        load = blocks.total(case.meters_in(case.seasons[0]), case.load_periods[case.seasons[0]])
        kept = {hashlib.sha256(each.file.read()).hexdigest() for each in case.documents}
        reductions = [
            each.mw for each in case.figures.values() if "reduction" in each.label.lower()
        ]
        held = {
            "terms": all(
                getattr(case.terms, name) == value
                for name, value in USUAL_TERMS.items()
                if name != "seasons"
            ),
            "asset": [each.account_number for each in case.assets] == [self.meter],
            "readings": np.allclose(1000 * load.mw, self.readings),
            "documents": bool(kept) and kept == self._documents,
            "figure": any(math.isclose(1000 * mw, 0.75 * self.kw) for mw in reductions),
            "reviews": revision.reviews.count() == 4,
        }
        yield from (f"{self.name}'s {what}" for what in held if not held[what])

    def _attach(self, within: str, *, kind: str) -> None:
        content = f"Made-up {kind} of {self.name}.\n".encode()
        files = {"file": (f"{kind}.txt", content)}
        self._send("uploading", "POST", f"{within}documents/", data={"kind": kind}, files=files)
        self._documents.add(hashlib.sha256(content).hexdigest())

    def _save(self, path: str, **fields: object) -> Any:
        return self._send("saving", "POST", path, json=fields)

    def _send(self, kind: str, method: str, path: str, **content: Any) -> Any:
        """Once only: a request that would need sending again is an error."""
        start = time.perf_counter()
        response = self._http.request(method, self._url + path, timeout=PATIENCE_SECONDS, **content)
        self.seconds[kind].append(time.perf_counter() - start)
        if not response.ok:
            raise FailedError(f"{method} {path}: {response.status_code} {response.text[:300]}")
        return response.json()
