"""The workbench in Chromium."""

import re
import shutil

import pytest
from playwright.sync_api import expect

import gdm
from tests.views.browsing import CHROMIUM, answer, button, chromium, download, figure, opened, serving

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no browser: apt-get install chromium")


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    path = tmp_path_factory.mktemp("served") / "plant.yaml"
    path.write_text(gdm.example_text("cooling-water"))
    with serving(path, "--engine", "diagram") as address:
        yield path, address


@pytest.fixture
def plant_file(server):
    server[0].write_text(gdm.example_text("cooling-water"))
    return server[0]


@pytest.fixture
def page(browser, server, plant_file):
    with opened(browser, server[1]) as page:
        expect(answer(page)).to_have_text("2.15e-4")
        yield page


@pytest.fixture
def reactor(page, plant_file, plants):
    """The small reactor, with its event of three periods."""
    shutil.copy(plants / "small-reactor.yaml", plant_file)
    button(page, "Reload the plant").click()
    expect(page.locator("#systems")).to_contain_text("CDF")
    page.locator("#event-file").set_input_files(plants / "small-reactor-event.yaml")
    expect(page.locator("#systems")).to_contain_text("ΔCDP")
    return page


def close(value):
    return pytest.approx(value, rel=1e-12, abs=0)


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
    assert found["systems"]["no_cooling"]["probability"] == close(figure(page))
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
            const data = await (await real(address, options)).json();
            await new Promise((resolve) => { window.release = resolve; });
            return {ok: true, json: async () => data};
          };
        }"""
    )
    button(page, "P1 failed").click()
    assert answer(page).count() == 0, "the figure of earlier evidence is still shown"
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


def test_a_reload_is_offered_after_an_edit_and_a_bad_one_keeps_the_last_good_model(page, plant_file):
    good = plant_file.read_text()
    plant_file.write_text(good.replace("strength: 0.2", "strenght: 0.2"))
    expect(page.locator("#plant-error")).to_contain_text("Did you mean strength?")
    button(page, "P1 failed").click()
    expect(answer(page)).to_have_text("3.81e-2")
    plant_file.write_text(good.replace("top: no_cooling", "top: train_1"))
    expect(button(page, "Reload the plant")).to_be_visible()
    button(page, "P1 MH present").click()
    expect(answer(page)).to_have_text("5.27e-2")
    button(page, "Reload the plant").click()
    expect(answer(page)).to_have_text("1")
    expect(page.locator("#plant-error")).to_be_hidden()


def test_names_stay_text(page, plant_file, hostile_file, hostile_names):
    shutil.copy(hostile_file, plant_file)
    button(page, "Reload the plant").click()
    name, cause = hostile_names["P1"], hostile_names["MH"]
    button(page, f"{name} failed").click()
    button(page, f"{name} {cause} present").click()
    page.reload()
    expect(answer(page)).to_have_text("5.27e-2")
    assert all(each in page.locator("body").inner_text() for each in hostile_names.values())
    for view in ("Follow down", "Trees", "Sharing", "Importance", "Cut sets", "What if"):
        button(page, view, "#views").click()
        expect(page.locator("#view")).to_contain_text(re.compile(r"\$[xym]|<script>"))
        expect(page.locator("body :is(script, img, i)")).to_have_count(0)
    button(page, "Picture").click()
    expect(page.locator("#picture img")).to_have_js_property("complete", True)
    assert page.locator("#picture img").evaluate("image => image.naturalWidth") > 0


def test_the_headline_is_the_decision_with_all_that_stands_beside_it(reactor, plants):
    plant, event = gdm.load(plants / "small-reactor.yaml"), gdm.load_event(plants / "small-reactor-event.yaml")
    assert figure(reactor) == close(gdm.assess(plant, event).end_state_increase["core_damage"])
    alpha = gdm.assess(plant, event, model="alpha").end_state_increase["core_damage"]
    expect(reactor.locator(".system dd").nth(1)).to_have_text(f"{alpha:.2e}".replace("e-0", "e-"))
    expect(reactor.locator(".system dd").nth(2)).to_contain_text(" to ")
    expect(reactor.locator(".band")).to_have_text("Red: 1e-4 or above")
    reactor.locator("#bands").fill("1e-5, 1e-3")
    reactor.keyboard.press("Enter")
    expect(reactor.locator(".band")).to_have_text("Band: 1e-5 to 1e-3")


def test_a_figure_is_followed_down_to_a_cause_by_keyboard(reactor):
    button(reactor, "core_damage", "#systems").press("Enter")
    for step in ("grid", "recovered_too_late"):
        button(reactor, step, "#view").press("Enter")
    reactor.get_by_label("cut sets", exact=True).locator("tbody button").first.press("Enter")
    reactor.get_by_label("inputs", exact=True).locator("tbody button").first.press("Enter")
    expect(reactor.locator(".trail button")).to_have_count(5)
    button(reactor, "DG-A", "#view").or_(button(reactor, "no_diesel_a", "#view")).first.press("Enter")
    button(reactor, "DG-A", "#view").press("Enter")
    reactor.locator("#view").get_by_role("button", name="maintenance").first.press("Enter")
    expect(reactor.locator("#view")).to_contain_text("It spreads through the crew Mechanics.")


def test_trees_fold_and_mark_the_path_of_the_failure(page):
    button(page, "P1 failed").click()
    button(page, "Trees").click()
    names, drawing = page.locator(".node.marked text.name.middle"), page.get_by_role("tree")
    expect(names).to_have_text(["no_cooling", "train_1", "P1"])
    expect(page.locator(".node").first).to_contain_text("2.15e-4 → 3.81e-2")
    drawing.press("Space")
    expect(page.locator(".node")).to_have_count(1)
    drawing.press("Space")
    expect(names.nth(1)).to_have_text("train_1")
    width = page.locator(".node").first.bounding_box()["width"]
    drawing.press("-")
    page.wait_for_function("width => document.querySelector('.node').getBoundingClientRect().width < width", arg=width)


def test_tables_follow_the_evidence_and_can_be_sorted(page):
    button(page, "Cut sets").click()
    rows = page.get_by_label("cut sets", exact=True).locator("tbody tr")
    expect(rows).to_have_count(4)
    button(page, "P1 failed").click()
    expect(rows).to_have_count(2)
    button(page, "Importance").click()
    button(page, "Component", "#view").click()
    expect(page.get_by_label("importance", exact=True).locator("tbody button")).to_have_text(
        ["E1", "E2", "P1", "P2", "P3"]
    )


def test_sharing_leads_from_the_failure_to_those_at_risk(page):
    button(page, "P1 failed").click()
    button(page, "Sharing").click()
    page.get_by_role("group", name="Shared features").get_by_role("button", name="Team X").click()
    expect(page.get_by_role("group", name="Components at risk").locator(".on")).to_contain_text(["E1"])


def test_a_what_if_is_saved_opened_downloaded_and_undone(reactor, plant_file, plants, tmp_path):
    before, stored = answer(reactor).inner_text(), plant_file.read_bytes()
    button(reactor, "What if").click()
    reactor.get_by_label("crew").fill("Contractor")
    reactor.keyboard.press("Enter")
    expect(reactor.get_by_label("difference")).to_contain_text(before)
    changed, after = gdm.load(download(reactor, "Download plant", tmp_path / "p.yaml")), answer(reactor).inner_text()
    assert changed.components["PUMP-A"].couplings["crew"] == "Contractor"
    result = gdm.assess(changed, gdm.load_event(plants / "small-reactor-event.yaml"))
    assert figure(reactor) == close(result.end_state_increase["core_damage"])
    assert "Contractor" in download(reactor, "Download equipment table", tmp_path / "e.csv").read_text()
    saved = download(reactor, "Save assessment", tmp_path / "saved.yaml")

    button(reactor, "Undo all").click()
    expect(answer(reactor)).to_have_text(before)
    button(reactor, "Clear all").click()
    expect(reactor.locator("#periods li")).to_have_count(0)
    reactor.locator("#event-file").set_input_files(saved)
    expect(answer(reactor)).to_have_text(after)
    assert (after != before, plant_file.read_bytes()) == (True, stored)
