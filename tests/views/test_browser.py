"""The dashboard in Chromium, served by the command itself."""

import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

import gdm

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no browser: apt-get install chromium")

PATIENCE = 60_000
"""Milliseconds. Nothing here is timed."""


@contextmanager
def serving(path):
    command = [sys.executable, "-m", "gdm", "serve", path, "--port", "0", "--engine", "diagram"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            found = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())
            assert found, process.stderr.read()
            yield found[0]
            process.send_signal(signal.SIGINT)
            assert "Traceback" not in process.communicate(timeout=PATIENCE / 1000)[1]
            assert process.returncode == 0
        finally:
            process.kill()


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    path = tmp_path_factory.mktemp("served") / "plant.yaml"
    path.write_text(gdm.example_text("cooling-water"))
    with serving(path) as address:
        yield path, address


@pytest.fixture
def plant_file(server):
    server[0].write_text(gdm.example_text("cooling-water"))
    return server[0]


@pytest.fixture
def page(browser, server, plant_file):
    """On a laptop's screen. It must raise no error, open no dialog and ask nothing of any other address."""
    address, faults = server[1], []
    with browser.new_context(viewport={"width": 1280, "height": 720}, base_url=address) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda each: each.url.startswith((address, "blob:", "data:")) or faults.append(each.url))
        page.goto("/")
        expect(answer(page)).to_have_text("2.15e-4")
        yield page
    assert not faults


def answer(page):
    return page.locator(".probability")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def download(page, name, path):
    with page.expect_download() as started:
        button(page, name).click()
    started.value.save_as(path)
    return path


def test_an_analyst_assesses_an_event_and_the_command_line_agrees(page, plant_file, cli, tmp_path):
    """3.81e-2 and 5.27e-2 are the figures of O'Connor (2013), example 2."""
    button(page, "P1 failed").click()
    expect(answer(page)).to_have_text("3.81e-2")
    button(page, "P1 MH present").click()
    expect(answer(page)).to_have_text("5.27e-2")
    expect(page.get_by_label("Likely causes").locator("tbody tr").first).to_contain_text("Maintenance human error")
    expect(page.get_by_label("Components at greater risk")).to_contain_text("Team X")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    event = download(page, "Download event", tmp_path / "event.yaml")
    found = cli("assess", plant_file, "--event", event, "--engine", "diagram", "--json").json
    shown = float(answer(page).get_attribute("title"))
    assert found["systems"]["no_cooling"]["probability"] == pytest.approx(shown, rel=1e-12, abs=0)
    assert "5.27e-2" in download(page, "Download report", tmp_path / "report.html").read_text()

    assert page.url.endswith("#failed=P1&causes=P1:MH:present")
    page.reload()
    expect(answer(page)).to_have_text("5.27e-2")
    page.go_back()
    expect(answer(page)).to_have_text("3.81e-2")
    page.locator("#event-file").set_input_files(event)
    expect(answer(page)).to_have_text("5.27e-2")


def test_every_kind_of_finding_reaches_the_event_file(page, tmp_path):
    marks = "E1 degraded", "E2 tested", "P3 out of service", "P1 causes", "P1 EE responsible", "P1 IP absent"
    for name in (*marks, "P1 MH at odds"):
        button(page, name).click()
    for label, number in (("P1 MH odds for", "70"), ("E1 weight", "0.25")):
        page.get_by_label(label).fill(number)
        page.keyboard.press("Enter")
        page.wait_for_url(re.compile(f":{number}"))
    causes = {"P1": {"EE": "responsible", "IP": "absent", "MH": {"odds": [70, 50]}}}
    wanted = gdm.Event(failed=["P1"], degraded={"E1": 0.25}, tested=["E2"], out_of_service=["P3"], causes=causes)
    assert gdm.load_event(download(page, "Download event", tmp_path / "event.yaml")) == wanted


def test_the_keyboard_is_enough(page):
    page.keyboard.press("/")
    page.keyboard.type("p1")
    expect(page.locator("#entries > li")).to_have_count(1)
    for key in ("ArrowDown", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(answer(page)).to_have_text("3.81e-2")
    expect(button(page, "P1 failed")).to_be_focused()


def test_a_slow_answer_does_not_overwrite_a_newer_one(page):
    """The first answer is held back in the page until the second is shown, as a slow network would."""
    page.evaluate(
        """() => {
          const real = fetch;
          window.fetch = async (address, options) => {
            if (!address.endsWith("assessment")) return real(address, options);
            window.fetch = real;
            const data = await (await real(address, {...options, signal: null})).json();
            await new Promise((resolve) => { window.release = resolve; });
            return {ok: true, json: async () => data};
          };
        }"""
    )
    button(page, "P1 failed").click()
    button(page, "P1 MH present").click()
    expect(answer(page)).to_have_text("5.27e-2")
    page.evaluate(
        """async () => {
          const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
          while (!window.release) await pause();
          release();
          await pause();
        }"""
    )
    assert answer(page).inner_text() == "5.27e-2"


def test_evidence_that_is_refused_leaves_no_figure(page):
    page.goto("/#failed=P1&causes=P1:IP:absent&causes=P1:MH:absent&causes=P1:EE:absent")
    expect(page.locator("#refusal")).to_contain_text("There is no result")
    expect(answer(page)).to_have_count(0)


def test_edits_reload_and_a_bad_one_keeps_the_last_good_model(page, plant_file):
    good = plant_file.read_text()
    plant_file.write_text(good.replace("strength: 0.2", "strenght: 0.2"))
    expect(page.locator("#plant-error")).to_contain_text("Did you mean strength?")
    button(page, "P1 failed").click()
    expect(answer(page)).to_have_text("3.81e-2")
    plant_file.write_text(good.replace("top: no_cooling", "top: train_1"))
    expect(answer(page)).to_have_text("1")
    expect(page.locator("#plant-error")).to_be_hidden()


def test_names_stay_text(page, plant_file, hostile_file, hostile_names):
    shutil.copy(hostile_file, plant_file)
    name, cause = hostile_names["P1"], hostile_names["MH"]
    button(page, f"{name} failed").click()
    button(page, f"{name} {cause} present").click()
    page.reload()
    expect(answer(page)).to_have_text("5.27e-2")
    assert all(each in page.locator("body").inner_text() for each in hostile_names.values())
    expect(page.locator("body :is(script, img, i)")).to_have_count(0)
    button(page, "Picture").click()
    expect(page.locator("#picture img")).to_have_js_property("complete", True)
    assert page.locator("#picture img").evaluate("image => image.naturalWidth") > 0
