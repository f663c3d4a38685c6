"""The workbench's server, called in this process."""

import os
import re
import socket
import threading
from pathlib import Path

import pytest
from starlette.testclient import TestClient

import gdm
from gdm import progress
from gdm.web import session as sessions
from gdm.web import work
from gdm.web.app import MOST_BYTES, dashboard
from gdm.web.findings import event_of, findings_of
from gdm.web.requests import Asked
from gdm.web.server import listen

P1 = {"findings": [["failed", "P1"]]}
POSTED = ("assessment", "event", "saved", "report", "picture")


def client_of(path):
    return TestClient(dashboard(sessions.Session([path], engine="diagram")), "http://127.0.0.1:8000")


@pytest.fixture
def path(tmp_path):
    (file := tmp_path / "plant.yaml").write_text(gdm.example_text("cooling-water"))
    return file


@pytest.fixture
def client(path):
    return client_of(path)


def probability(client, asked=P1):
    return client.post("/api/assessment", json=asked).json()["systems"][0]["value"]


def test_it_gives_the_published_figures(client):
    assert probability(client) == pytest.approx(3.81e-2, rel=2e-3, abs=0)
    found = {"findings": [["failed", "P1"], ["causes", "P1", "MH", "present"]]}
    assert probability(client, found) == pytest.approx(5.27e-2, rel=2e-3, abs=0)


def test_event_trees_take_an_exposure_and_an_initiator(plants):
    asked = {"findings": [["failed", "MDP-A-start"]], "exposure": "72", "initiator": "loss_of_offsite_power"}
    tables = client_of(plants / "auxiliary-feedwater.yaml").post("/api/assessment", json=asked).json()["tables"]
    columns = {table["title"]: table["columns"] for table in tables}
    assert "ΔCDP" in columns["Increase in core damage probability (ΔCDP) over 72 h"]
    assert "CCDP" in columns["Conditional core damage probability (CCDP), given loss_of_offsite_power"]


def test_the_plant_is_read_once(client, monkeypatch):
    monkeypatch.setattr(sessions, "read_inputs", lambda *_: pytest.fail("it was read again"))
    assert probability(client) > probability(client, {})


def test_an_event_survives_as_findings():
    event = gdm.Event(
        name="A & B: #1",
        failed=["a:b"],
        tested=["c"],
        working=["d"],
        out_of_service=["e"],
        degraded={"f": 0.1 + 0.2},
        causes={"a:b": {"x": "responsible", "y/z": {"odds": [1e-9, 3]}}},
        shared={"x": {"Room/1": "absent"}},
        influences={"i": "present"},
    )
    assert event_of(list(findings_of(event))) == event


@pytest.mark.parametrize("host", ["example.org", "127.0.0.1.example.org:8000", "localhost:80@example.org", ""])
def test_another_host_is_refused(client, host):
    for route in ("/", "/api/plant"):
        reply = client.get(route, headers={"Host": host})
        assert (reply.status_code, list(reply.json())) == (400, ["error"])


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:9000", "127.0.0.1:8000", "[::1]:8000"])
def test_the_names_of_this_machine_are_answered(client, host):
    reply = client.get("/", headers={"Host": host})
    assert reply.status_code == 200
    assert "default-src 'none'" in reply.headers["Content-Security-Policy"]


@pytest.mark.parametrize("origin", ["http://example.org", "null", "http://127.0.0.1:8001"])
def test_another_page_is_refused(client, origin):
    assert client.post("/api/assessment", json=P1, headers={"Origin": origin}).status_code == 403


@pytest.mark.parametrize("route", ["/plant.yaml", "/app.py", "/%2e%2e/app.py", "/static/main.js", "/api/"])
def test_no_other_file_is_served(client, route):
    reply = client.get(route)
    assert (reply.status_code, list(reply.json())) == (404, ["error"])


def test_a_large_request_is_refused_with_or_without_a_stated_length(client):
    assert client.post("/api/assessment", content=b"{}".ljust(MOST_BYTES)).status_code == 200
    for content in (b"{}".ljust(MOST_BYTES + 1), iter([b"{}", b" " * MOST_BYTES])):
        reply = client.post("/api/assessment", content=content)
        assert reply.status_code == 413
        assert "limit" in reply.json()["error"]


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (b"", 400, "cannot be read"),
        (b"\xff\xfe", 400, "cannot be read"),
        (b"[" * 5000, 400, "cannot be read"),
        (b'{"failed": ["P1"]}', 400, "failed"),
        (b'{"findings": [["failed", 1]]}', 400, "findings"),
        (b'{"exposure": NaN}', 400, "exposure"),
        (b'{"findings": [[]]}', 422, "not a finding"),
        (b'{"findings": [["faild", "P1"]]}', 422, "Did you mean failed?"),
        (b'{"findings": [["failed", "P11"]]}', 422, "Did you mean P1?"),
        (b'{"findings": [["degraded", "P1", "2"]]}', 422, "P1"),
        (b'{"findings": [["causes", "P1", "MH", "?/30"]]}', 422, "odds"),
        (b'{"findings": [["failed", "P1"], ["working", "P1"]]}', 422, "P1"),
        (b'{"findings": [["causes", "P1", "MH", "present"], ["causes", "P1", "MH", "absent"]]}', 422, "contradicts"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_request_gets_a_message(client, body, status, words):
    for route in POSTED:
        reply = client.post(f"/api/{route}", content=body)
        assert reply.status_code == status, route
        assert words in reply.json()["error"]


@pytest.mark.parametrize("body", [b"", b"- P1", b"failed: [P9]", b"failed: [P1", b"\x89PNG\0\xff", b"top: x"])
def test_a_bad_event_file_gets_a_message(client, body):
    reply = client.post("/api/findings", content=body)
    assert (reply.status_code, list(reply.json())) == (422, ["error"])


def test_an_event_file_is_read_as_the_command_line_reads_it(client):
    reply = client.post("/api/findings", content="name: Pompe à eau\r\nfailed:\xa0[P1]\r\n".encode("cp1252")).json()
    assert reply["findings"] == [["name", "Pompe à eau"], ["failed", "P1"]]
    assert reply["warnings"][0].startswith("event file: not UTF-8")
    assert client.post("/api/findings", content=b"\nfailed: [P9]").json()["error"].startswith("event file:2: ")


def test_the_wrong_method_is_refused(client):
    assert client.get("/api/assessment").status_code == client.post("/").status_code == 405


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_text("gates: ["),
        lambda path: path.write_text(""),
        lambda path: path.write_text(path.read_text().replace("[E1, P1]", "[E1, P9]")),
        os.remove,
    ],
    ids=["syntax", "empty", "name", "removed"],
)
def test_a_bad_edit_shows_its_error_and_the_last_good_model_stays(client, path, spoil):
    good, before, status = path.read_text(), probability(client), client.get("/api/status").json()
    spoil(path)
    spoilt = client.get("/api/status").json()
    assert "plant.yaml" in spoilt["error"]
    assert (spoilt["version"], probability(client)) == (status["version"], before)
    path.write_text(good.replace("top: no_cooling", "top: train_1"))
    mended = client.get("/api/status").json()
    assert mended["error"] is None
    assert mended["version"] != status["version"]
    assert probability(client) == pytest.approx(1, rel=1e-12, abs=0)


def test_an_included_file_is_followed_too(tmp_path):
    (tmp_path / "plant.yaml").write_text("include: valves.yaml\ngates: {top: {or: [V]}}\ntop: top\n")
    (part := tmp_path / "valves.yaml").write_text("components: {V: {probability: 0.25}}\n")
    client = client_of(tmp_path / "plant.yaml")
    part.write_text("components: {V: {probability: 0.125}}\n")
    assert probability(client, {}) == pytest.approx(0.125, rel=1e-12, abs=0)


def test_it_listens_on_loopback_and_says_when_the_port_is_taken(cli, path):
    with listen(0) as listener:
        address, port = listener.getsockname()
        assert (listener.family, address) == (socket.AF_INET, "127.0.0.1")
        outcome = cli("serve", path, "--port", port)
    assert outcome.status == 2
    assert f"Port {port} cannot be used" in outcome.err


@pytest.mark.parametrize("arguments", [("--port", 70000), ("--failed", "P9"), ("--top", "nothing"), ("--engine", "x")])
def test_it_does_not_start_on_bad_input(cli, path, arguments):
    assert cli("serve", path, *arguments).status == 2


def job(client, kind, **asked):
    """The job, once it has ended."""
    told = client.post(f"/api/jobs/{kind}", json=asked).json()
    while told["state"] in ("waiting", "running"):
        told = client.get(f"/api/jobs/{told['id']}").json()
    return told


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


PAIR = """
causes: {wear: {coupling: make, strength: 0.5}}
types: {pump: {causes: {wear: {condition: 0.02, fragility: 0.5}}}}
components: {A: {type: pump, couplings: {make: M}}, B: {type: pump, couplings: {make: M}}}
gates: {both: {and: [A, B]}}
initiators: {trip: {frequency: 2, sequences: {melt: {failed: [both], end_state: CD}}}}
"""


def test_jobs_answer_in_numbers_that_a_closed_form_gives(path):
    """The shared condition has probability s c, so that c = s c + (1 − s c) u, with u the condition of one alone."""

    def both(strength):
        shared = strength * 0.02
        return 0.25 * (shared + (1 - shared) * ((0.02 - shared) / (1 - shared)) ** 2)

    def rise(strength):
        return 2 * (both(strength) / 0.01 - both(strength)) * 876 / 8760

    path.write_text(PAIR)
    client, asked = client_of(path), {"findings": [["failed", "A"]], "exposure": 876}
    first = job(client, "assessment", **asked)["result"]["decisions"][0]
    assert (first["kind"], first["value"], first["band"]["colour"]) == ("increase", close(rise(0.5)), "red")
    assert job(client, "context", **asked)["result"]["judged_range"] == [close(rise(0)), close(rise(1))]
    gates = job(client, "gates", **asked, names=["both"])["result"]
    assert gates["both"] == {"probability": close(both(0.5) / 0.01), "baseline": close(both(0.5)), "exact": True}
    moved = {**asked, "changes": ["components.B.couplings.make=N"]}
    assert job(client, "assessment", **moved)["result"]["decisions"][0]["value"] == close(rise(0))
    assert job(client, "unchanged", **moved)["result"]["decisions"][0]["value"] == close(rise(0.5))
    assert path.read_text() == PAIR


def test_a_job_tells_its_progress_and_stops_when_it_is_cancelled(client, monkeypatch):
    started, stopped = threading.Event(), threading.Event()

    def endless(subject):
        try:
            while True:
                progress.report("Counting", 0.5)
                started.set()
                stopped.wait(0.01)
        finally:
            stopped.set()

    monkeypatch.setitem(work.KINDS, "report", work.Kind(endless, "long"))
    address = "/api/jobs/" + client.post("/api/jobs/report", json={}).json()["id"]
    assert started.wait(60)
    reply = client.get(address)
    assert (reply.status_code, reply.json()["stage"], reply.json()["done"]) == (202, "Counting", 0.5)
    assert job(client, "assessment")["state"] == "done"
    assert client.delete(address).json()["state"] == "cancelled"
    assert stopped.wait(60)


@pytest.mark.parametrize("kind", work.KINDS)
def test_a_job_on_bad_input_fails_with_a_message(client, kind):
    for asked in ({"changes": ["nothing=1"]}, {"version": "old"}, {"bands": [1e-3, -1]}):
        told = job(client, kind, **asked)
        assert (told["state"], told["result"]) == ("failed", None)
        assert "fault of the program" not in told["error"]
    for asked in ({"target": "nothing"}, {"names": ["nothing"]}, {"period": 7}, {"count": -1}, {"opened": {"x": -1}}):
        if kind not in ("report", "picture"):
            assert "fault of the program" not in (job(client, kind, **asked)["error"] or "")


def test_every_route_is_guarded_and_in_the_manual(client):
    manual = (Path(__file__).parents[2] / "docs" / "routes.md").read_text(encoding="utf-8")
    routes = [each.path.replace("{name}", "assessment") for each in client.app.routes]
    for route in routes:
        for method in ("GET", "POST", "DELETE"):
            assert client.request(method, route, headers={"Host": "example.org"}).status_code == 400
            assert client.request(method, route, headers={"Origin": "http://example.org"}).status_code == 403
    named = {re.sub("/jobs/.*", "/jobs/KIND", each) for each in routes if each.startswith("/api")}
    assert not [each for each in named if f"{each}`" not in manual]
    assert not [each for each in (*work.KINDS, *Asked.model_fields) if f"`{each}`" not in manual]


def test_a_type_too_large_for_alpha_factors_is_set_beside_the_beta_factor_model(path):
    more = "".join(f"C{number}: {{type: pump, couplings: {{make: M}}}}, " for number in range(10))
    path.write_text(PAIR.replace("components: {", "components: {" + more))
    found = job(client_of(path), "context")["result"]
    beta = gdm.quantify(gdm.load(path), model="beta").end_states["CD"]
    assert (found["conventional_model"], found["conventional"]) == ("beta", close(beta))
