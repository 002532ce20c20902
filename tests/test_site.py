"""The built site, opened from its files in Chromium with no kernel and no network."""

import re
import shutil
import sys

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

import sing_nb as sn

import build_docs
import downloads
import frames
import live
import sidebar
from checkout import ROOT, made_once, run
from pages import NBS

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MANUAL = sidebar.manual(sidebar.read_sidebar())
# The first page of each explorer and graph. Its other pages hold the same HTML.
PARTS = {
    name: path.relative_to(NBS).with_suffix(".html")
    for path in reversed(MANUAL)
    for cell in nbformat.read(path, 4).cells
    for name in live.parts_of(cell)
}
expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    def build(folder):
        call = f"build_docs.build(pathlib.Path({str(folder)!r}), quick=True)"
        script = f"import build_docs, pathlib; print({call})"
        assert run(sys.executable, "-c", script, cwd=ROOT / "tools") == "[]\n"

    return made_once("site", build, tmp_path_factory)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on PATH; install it to run these")
    with sync_playwright() as playwright:
        yield (browser := playwright.chromium.launch(executable_path=CHROMIUM))
        browser.close()


@pytest.fixture
def visit(browser, site):
    """Opens a page. It may ask for nothing but the site's files, and raise no error."""
    page, troubles = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("request", lambda r: r.url.startswith(site.as_uri()) or troubles.append(r.url))

    def visit(address):
        page.goto(f"{site.as_uri()}/{address}")
        return page

    yield visit
    page.close()
    assert not troubles


def explorer(name, visit):
    return visit(PARTS[name]).locator(f".explorer[data-folder$='/{name}']")


def test_the_site_builds_and_its_reference_has_types(site):
    html = "".join(page.read_text(encoding="utf-8") for page in site.glob("api/*.html"))
    assert all(f"sing_nb.{name}" in html for name in sn.__all__)
    assert 'href="../graphs/sing.html#source-n_sing"' in html
    text = re.sub("<[^>]*>", "", html)
    for typed in ("adjacency_ ", "(Floats)", "alpha (float)", "Return type:\nLocalResult"):
        assert typed in text
    assert "ndarray[" not in text and "collections.abc" not in text
    assert "Type:" not in text, "A colon in a docstring was read as the end of a type."


def test_each_page_with_code_offers_its_notebook(site):
    for path in filter(downloads.has_code, MANUAL):
        copy = site / path.relative_to(NBS)
        assert f'href="{path.name}" download' in copy.with_suffix(".html").read_text("utf-8")
        sources = [cell.source for cell in downloads.standalone(path).cells]
        assert [cell.source for cell in nbformat.read(copy, 4).cells] == sources


def test_every_try_it_has_a_part_that_moves():
    count = 0
    for path in MANUAL:
        cells = nbformat.read(path, 4).cells
        for k, cell in enumerate(cells):
            if "## Try it" in cell.source:
                assert any(map(live.parts_of, cells[k : k + 2])), path
                count += 1
    assert count >= 8 and set(PARTS) == {*frames.GRIDS, *live.GRAPHS}


@pytest.mark.parametrize("name", frames.GRIDS)
def test_each_control_of_an_explorer_changes_its_picture(name, visit):
    box = explorer(name, visit)
    picture, controls = box.get_by_role("img"), box.locator("input, select")
    expect(controls).to_have_count(len(frames.GRIDS[name]))
    seen = {picture.get_attribute("src")}
    for control in controls.all()[::-1]:
        if control.is_disabled():  # a run with one pass
            continue
        if control.get_attribute("type") == "checkbox":
            control.click()
        else:
            control.press("End" if control.input_value() == "0" else "Home")
        assert picture.get_attribute("src") not in seen
        seen.add(picture.get_attribute("src"))
        picture.evaluate("image => image.decode()")
    assert len(seen) >= max(2, controls.count())


def test_the_frames_are_those_of_the_settings_on_show(visit):
    box = explorer("star", visit)
    expect(box.get_by_role("status")).to_contain_text("4 correct, 0 false, 0 missed")
    box.get_by_label("degree").press("ArrowLeft")
    expect(box.locator("label", has_text="degree")).to_have_text("degree1")
    expect(box.get_by_role("status")).to_contain_text("0 correct, 6 false, 4 missed")

    box = explorer("ordering", visit)
    expect(box.get_by_label("seed")).to_be_visible()
    box.get_by_label("graph").select_option(label="star")
    box.get_by_label("ordering").select_option(label="best")
    expect(box.get_by_role("status")).to_contain_text("7 edges, and a fill-in of 0")
    expect(box.get_by_label("seed")).to_be_hidden()


@pytest.mark.parametrize(("name", "node"), [("questionnaire", "E4"), ("shapes", "Z2")])
def test_an_embedded_graph_answers(name, node, visit):
    frame = visit(PARTS[name]).locator(f"iframe[src$='{name}.html']")
    frame.scroll_into_view_if_needed()
    panel = frame.content_frame.locator("#panel")
    expect(panel).to_contain_text("Click a node")
    frame.content_frame.get_by_label("Find a variable").fill(node)
    panel.get_by_role("button").filter(has_text=node).first.click()
    expect(panel).to_contain_text("p_value")


def test_the_search_finds_the_manual_and_not_the_source(visit, site):
    page = visit("search.html?q=alpha")
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    links = page.locator("ul.search > li > a").evaluate_all("all => all.map(a => a.pathname)")
    manual = {str(site / path.relative_to(NBS).with_suffix(".html")) for path in MANUAL}
    assert len(set(links)) > 3 and set(links) <= manual
    assert "alpha" in (site / "learn.html").read_text(encoding="utf-8")


def test_the_link_check_finds_what_is_broken(tmp_path):
    links = '<a href="a.html#x"></a><a href="#y"></a><a href="b.html"></a><img src="https://example.org/c">'
    (tmp_path / "a.html").write_text(f'<p id="x">{links}</p>')
    assert build_docs.broken_links(tmp_path) == [
        "a.html: #y",
        "a.html: b.html",
        "a.html: https://example.org/c",
    ]
