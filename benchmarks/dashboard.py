"""The dashboard: how long its server takes to start and to answer a change of the evidence."""

import json
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.plants import FAILED, write
from benchmarks.timing import GDM, print_head, print_row

Findings = list[list[str]]

COOLING_WATER = Path(__file__).parents[1] / "plants" / "cooling-water.yaml"


def clicks(failed: str, cause: str, *others: str) -> list[Findings]:
    """The evidence after each click of an analyst, who adds one finding at a time."""
    tested, absent, degraded, second = others
    findings = [
        ["failed", failed],
        ["causes", failed, cause, "present"],
        ["tested", tested],
        ["out_of_service", absent],
        ["degraded", degraded, "0.5"],
        ["failed", second],
    ]
    return [findings[:count] for count in range(1, len(findings) + 1)]


@contextmanager
def serving(path: Path) -> Iterator[HTTPConnection]:
    with subprocess.Popen([*GDM, "serve", str(path), "--port", "0"], stdout=subprocess.PIPE, text=True) as process:
        try:
            port = int(re.search(r":(\d+)/", process.stdout.readline())[1])
            with closing(HTTPConnection("127.0.0.1", port)) as connection:
                yield connection
        finally:
            process.terminate()


def seconds(connection: HTTPConnection, route: str, findings: Findings) -> float:
    start = time.perf_counter()
    connection.request("POST", f"/api/{route}", json.dumps({"findings": findings}))
    reply = connection.getresponse()
    body = reply.read()
    if reply.status != 200:
        raise SystemExit(f"{route} with {findings}: {body.decode()}")
    return time.perf_counter() - start


def main() -> None:
    print_head("Plant", "To the first figure", "Update: median", "Update: slowest", "Aim", "Picture", "Report")
    with tempfile.TemporaryDirectory() as scratch:
        others = "F0_pump0_1", "AC_edg0_2", "SW_pump0_0", "DC_battery0_1"
        for path, steps, aim in (
            (COOLING_WATER, clicks("P1", "MH", "P2", "P3", "E1", "E2"), "200 ms"),
            (write("trains-384", scratch), clicks(FAILED, "maintenance", *others), "2,000 ms"),
        ):
            start = time.perf_counter()
            with serving(path) as connection:
                seconds(connection, "assessment", [])
                first = time.perf_counter() - start
                updates = [seconds(connection, "assessment", findings) for findings in steps]
                picture = min(seconds(connection, "picture", steps[1]) for _ in range(2))
                report = seconds(connection, "report", steps[1])
            middle, slowest = (f"{1000 * each:,.0f} ms" for each in (statistics.median(updates), max(updates)))
            print_row(path.stem, f"{first:.1f} s", middle, slowest, aim, f"{picture:.1f} s", f"{report:.1f} s")
