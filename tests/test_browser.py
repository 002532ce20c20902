"""Two explorers in a real JupyterLab on loopback, driven by Playwright and Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="Chromium is not on PATH; install it to run these"
)
expect.set_options(timeout=90_000)


@contextmanager
def jupyter_lab(folder):
    """Yield the address of a new server for `folder`, with `{}` in place of a notebook's name."""
    token = secrets.token_hex()
    private = {f"JUPYTER{kind}_DIR": str(folder / ".jupyter") for kind in ("_RUNTIME", "_CONFIG")}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0"]
    command += ["--allow-root", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    environment = os.environ | private | {"JUPYTER_TOKEN": token}
    with subprocess.Popen(
        command, cwd=folder, env=environment, stderr=subprocess.DEVNULL
    ) as server:
        try:
            for _ in range(600):
                with suppress(StopIteration, ValueError):
                    url = json.loads(next(folder.glob(".jupyter/jpserver-*.json")).read_text())[
                        "url"
                    ]
                    break
                time.sleep(0.1)
            else:
                pytest.fail("JupyterLab did not start.")
            yield f"http://127.0.0.1:{urlsplit(url).port}/lab/tree/{{}}?reset&token={token}"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def open_notebook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    with jupyter_lab(folder) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)

        def open_notebook(*sources):
            name = f"{secrets.token_hex(4)}.ipynb"
            notebook = nbformat.v4.new_notebook(
                cells=[nbformat.v4.new_code_cell(s) for s in sources]
            )
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, folder / name)
            page = browser.new_page(viewport={"width": 1500, "height": 1100})
            page.goto(address.format(name))
            expect(page.get_by_text("| Idle")).to_be_visible()
            run_cell(page, 0)
            return page

        yield open_notebook
        browser.close()


def run_cell(page, number):
    page.locator(".jp-Notebook .jp-Cell .cm-content").nth(number).click()
    page.keyboard.press("Shift+Enter")


def nudge(page, label, key):
    page.locator(".widget-slider", has_text=label).locator(".noUi-handle").press(key)


def test_explore_takes_an_upload_and_follows_its_controls(open_notebook, chain, tmp_path):
    chain.to_csv(tmp_path / "chain.csv", index=False, sep=";", decimal=",")
    page = open_notebook(
        "import sing_nb as sn\n(e := sn.explore())", "print('c is', e.result.options['c'])"
    )
    with page.expect_file_chooser(timeout=90_000) as chooser:
        page.get_by_role("button", name="Upload a table").click(timeout=90_000)
    chooser.value.set_files(tmp_path / "chain.csv")
    expect(page.get_by_text("2 edges among 4 variables")).to_be_visible()
    expect(page.locator("img.widget-image")).to_have_js_property("naturalWidth", 1380)

    page.locator(".widget-dropdown", has_text="method").locator("select").select_option(
        label="sing"
    )
    expect(page.get_by_text("by sing(degree=2, c=1.0")).to_be_visible()
    nudge(page, "threshold c", "ArrowRight")
    expect(page.get_by_text("by sing(degree=2, c=1.5")).to_be_visible()
    run_cell(page, 1)
    expect(page.get_by_text("c is 1.5")).to_be_visible()

    page.locator(".widget-dropdown", has_text="marginals").locator("select").select_option(
        label="log"
    )
    expect(page.get_by_text("needs positive values")).to_be_visible()


def test_the_star_explorer_refits_at_another_degree(open_notebook):
    page = open_notebook("import sing_nb as sn\nsn.explorers.star()")
    expect(page.get_by_text("4 correct, 0 false, 0 missed")).to_be_visible()
    picture = page.locator("img.widget-image")
    before = picture.get_attribute("src")
    nudge(page, "degree", "ArrowLeft")
    expect(page.get_by_text("4 missed")).to_be_visible()
    expect(picture).not_to_have_attribute("src", before)
