"""The workbench in Chromium, and the report, on the generic PWR beside SCRAM; and the server's memory."""

import json
import shutil
import statistics
import tempfile
import time
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

import psutil

import gdm
from benchmarks.plants import write
from benchmarks.reactor import DIESEL, watched
from benchmarks.real import ABSENT, FOLDER, scram_seconds, unpacked
from benchmarks.timing import GDM, print_head, print_row
from tests.views.browsing import CHROMIUM, button, chromium, opened, printed_pages, serving

_PATIENCE = 600_000
_RESPONSE = """async ([selector, value]) => {
  const target = document.querySelector(selector), start = performance.now();
  if (value === null) target.click();
  else if (target.matches("input")) target.dispatchEvent((target.value = value, new Event("input", {bubbles: true})));
  else target.dispatchEvent(new KeyboardEvent("keydown", {key: value, shiftKey: value.length > 1, bubbles: true}));
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  return performance.now() - start;
}"""
"""Milliseconds from a click, a search or a key until its effect has been painted."""
_NEW_FIGURE = """async (target) => {
  const start = performance.now();
  target.click();
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector(".probability"));
  return performance.now() - start;
}"""
"""Milliseconds from a click on a finding until the headline has its figure."""


def _finding(page: Any, name: str) -> float:
    page.locator("#search").fill(name)
    button(page, f"{name} failed").wait_for()
    return button(page, f"{name} failed").evaluate(_NEW_FIGURE) / 1000


def _slowest(page: Any, *actions: tuple[str, str | None]) -> str:
    return f"{max(page.evaluate(_RESPONSE, each) for each in actions):.0f} ms"


def _reactor(browser: Any, path: Path) -> list[str]:
    start = time.perf_counter()
    with serving(path) as address, opened(browser, address, _PATIENCE) as page:
        page.locator("#entries > li").first.wait_for()
        usable = time.perf_counter() - start
        page.locator(".probability").first.wait_for()
        first, updates = time.perf_counter() - start, []
        for name in (DIESEL, "AFW-MDP-FS-A", "SWS-MDP-FR-1B", "EPS-DGN-FR-DGNB", "LPI-MDP-FS-1A"):
            updates.append(_finding(page, name))
            button(page, "Clear all").click()
            page.locator(".probability").first.wait_for()
    return [f"{usable:.1f} s", f"{first:.1f} s", f"{statistics.median(updates):.2f} s", f"{max(updates):.2f} s"]


def _thousands(browser: Any, path: Path) -> None:
    with serving(path) as address, opened(browser, address, _PATIENCE) as page:
        page.locator(".probability").first.wait_for()
        print_row("Searching the components", _slowest(page, *(("#search", each) for each in ("pump", "F1", ""))))
        button(page, "Importance").click()
        (search := page.get_by_label("Search importance")).wait_for()
        search.evaluate("each => { each.id = 'ranked'; }")
        print_row("Sorting and searching the importance", _slowest(page, (".sort", None), ("#ranked", "pump")))
        button(page, "Trees").click()
        page.locator(".node").first.wait_for()
        with page.expect_response(lambda each: each.url.endswith("fault-tree")):
            button(page, "Unfold all").click()
        page.locator(".canvas:not(.stale)").wait_for()
        page.wait_for_timeout(2000)
        keys = (("svg.canvas", each) for each in ("0", "+", "+", "ArrowRight", "ArrowDown", "-"))
        print_row("Panning and zooming the whole fault tree", _slowest(page, *keys))


def _memory(path: Path) -> None:
    names, fetch = list(gdm.load(path).components), build_opener(ProxyHandler({})).open
    with serving(path) as address:
        (server,) = (each for each in psutil.Process().children() if "serve" in each.cmdline())
        for count, name in enumerate(islice(cycle(names), 500), 1):
            body = json.dumps({"findings": [["failed", name]]}).encode()
            job = json.load(fetch(f"{address}api/jobs/assessment", body))
            while job["state"] in ("waiting", "running"):
                job = json.load(fetch(f"{address}api/jobs/{job['id']}"))
            if count in (50, 100, 250, 500):
                print_row(count, f"{server.memory_info().rss / 1e6:,.0f} MB")


def main() -> None:
    if not (FOLDER.is_dir() and shutil.which("scram") and CHROMIUM):
        print(f"Left out: this needs scram and chromium. {ABSENT}")
        return
    with tempfile.TemporaryDirectory() as name, chromium(_PATIENCE) as browser:
        scratch = Path(name)
        imported = partial(gdm.import_model, unpacked("generic-pwr", scratch))
        causes = {"causes": FOLDER / "pwr-causes.yaml", "couplings": FOLDER / "pwr-couplings.csv"}
        print(f"SCRAM takes {scram_seconds(scratch):.1f} s for the 55 event trees.")
        print_head("The generic PWR", "Usable", "First figure", "A finding: median", "Slowest", "Report", "Its size")
        for title, options in (("As imported", {}), ("With causes", causes)):
            gdm.save(imported(**options).plant, path := scratch / f"{title}.yaml")
            report = scratch / f"{title}.html"
            run = watched([*GDM, "report", path, "--failed", DIESEL, "--exposure", "14d", "-o", report])
            size = f"{printed_pages(browser, report)} pages, {report.stat().st_size / 1e6:.1f} MB"
            print_row(title, *_reactor(browser, path), run, size)
        print_head("On trains-4032", "Slowest response")
        _thousands(browser, write("trains-4032", name))
        print_head("Assessments of the imported PWR", "The server's memory")
        _memory(scratch / "As imported.yaml")
