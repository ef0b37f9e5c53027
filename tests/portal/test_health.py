import json
from urllib.request import urlopen


def test_without_a_worker_it_is_unhealthy(db, client):
    response = client.get("/healthz")

    assert response.status_code == 503
    assert response.json() == {"database": True, "broker": True, "worker": False}


def test_with_a_worker_it_is_healthy(site):
    with urlopen(f"{site.url}/healthz") as response:
        assert response.status == 200
        assert json.load(response) == {"database": True, "broker": True, "worker": True}
