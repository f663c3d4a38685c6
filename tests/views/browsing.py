"""Chromium on the workbench, which the command itself serves."""

import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PATIENCE = 60_000
"""Milliseconds. Nothing here is timed."""


@contextmanager
def serving(path, *options):
    command = [sys.executable, "-m", "gdm", "serve", path, "--port", "0", *options]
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


@contextmanager
def chromium(patience=PATIENCE):
    expect.set_options(timeout=patience)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@contextmanager
def opened(browser, address, patience=PATIENCE):
    """On a laptop's screen. It must raise no error, open no dialog and ask nothing of any other address."""
    faults = []
    with browser.new_context(viewport={"width": 1280, "height": 720}, base_url=address) as context:
        page = context.new_page()
        page.set_default_timeout(patience)
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda each: each.url.startswith((address, "blob:", "data:")) or faults.append(each.url))
        page.goto("/")
        yield page
    assert not faults


def answer(page):
    return page.locator(".probability").first


def figure(page):
    """The headline's value, with all its digits."""
    return float(answer(page).get_attribute("title"))


def button(page, name, within="body"):
    return page.locator(within).get_by_role("button", name=name, exact=True).first


def download(page, name, path):
    with page.expect_download() as started:
        button(page, name).click()
    started.value.save_as(path)
    return path


def printed_pages(browser, report):
    """How many A4 pages the report's file takes."""
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(report.as_uri())
        return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))
