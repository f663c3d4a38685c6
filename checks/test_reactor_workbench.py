"""The workbench and the report on the generic PWR with causes, in Chromium."""

import pytest
from playwright.sync_api import expect

import gdm
from benchmarks.real import FOLDER, expected, unpacked
from tests.views.browsing import answer, button, chromium, download, figure, opened, printed_pages, serving

EXPECTED = expected()["generic_pwr"]["with_causes"]
DIESEL = "EPS-DGN-FS-DGNA"
PATIENCE = 600_000


def test_an_analyst_assesses_the_diesel_by_keyboard_and_prints_the_report(tmp_path):
    options = {"causes": FOLDER / "pwr-causes.yaml", "couplings": FOLDER / "pwr-couplings.csv"}
    gdm.save(gdm.import_model(unpacked("generic-pwr", tmp_path), **options).plant, path := tmp_path / "plant.yaml")
    before, after = (float(EXPECTED[key]) for key in ("baseline", "diesel_a_failed_with_maintenance_present"))
    with chromium(PATIENCE) as browser, serving(path) as address, opened(browser, address, PATIENCE) as page:
        expect(page.locator("#entries > li").first).to_be_visible()
        page.keyboard.press("/")
        page.keyboard.type(DIESEL)
        for name in ("failed", "maintenance present"):
            button(page, f"{DIESEL} {name}").press("Space")
        page.locator("#exposure").fill("336")
        page.keyboard.press("Enter")
        expect(page.locator("#systems")).to_contain_text("ΔCDP")
        assert figure(page) == pytest.approx((after - before) * 14 / 365, rel=2e-5, abs=0)

        button(page, "core_damage", "#systems").press("Enter")
        for table in ("initiator", "sequence", "cut sets", "inputs"):
            page.get_by_label(table, exact=True).locator("tbody button").first.press("Enter")
        expect(page.locator(".trail button")).to_have_count(5)
        button(page, "Trees").press("Enter")
        expect(page.locator(".node.sequence.marked")).to_contain_text("→")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

        report = download(page, "Download report", tmp_path / "report.html")
        assert answer(page).inner_text() in report.read_text(encoding="utf-8")
        assert report.stat().st_size < 5e6
        assert 1 < printed_pages(browser, report) <= 20
