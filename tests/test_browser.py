"""Pages from files, and two explorers in a real JupyterLab on loopback, driven in Chromium."""

import json
import os
import secrets
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

import sing_nb as sn

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="Chromium is not on PATH; install it to run these"
)
expect.set_options(timeout=90_000)


@contextmanager
def jupyter_lab(folder, child_process):
    """Yield the address of a new server for `folder`, with `{}` in place of a notebook's name."""
    token = secrets.token_hex()
    private = {f"JUPYTER{kind}_DIR": str(folder / ".jupyter") for kind in ("_RUNTIME", "_CONFIG")}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0"]
    command += ["--allow-root", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    environment = os.environ | private | {"JUPYTER_TOKEN": token}
    with child_process(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL) as server:
        deadline, url = time.monotonic() + 300, None
        while url is None:
            assert server.poll() is None and time.monotonic() < deadline, (
                "JupyterLab did not start."
            )
            time.sleep(0.1)
            with suppress(StopIteration, ValueError):
                url = json.loads(next(folder.glob(".jupyter/jpserver-*.json")).read_text())["url"]
        yield f"http://127.0.0.1:{urlsplit(url).port}/lab/tree/{{}}?reset&token={token}"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield (browser := playwright.chromium.launch(executable_path=CHROMIUM))
        browser.close()


@pytest.fixture(scope="module")
def open_notebook(browser, tmp_path_factory, child_process):
    folder = tmp_path_factory.mktemp("lab")
    with jupyter_lab(folder, child_process) as address:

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


def test_a_child_that_ignores_the_request_to_end_is_killed(child_process):
    script = "import signal, time; signal.signal(15, signal.SIG_IGN); print(); time.sleep(60)"
    command = [sys.executable, "-u", "-c", script]
    with child_process(command, grace=0.1, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
    assert process.returncode == -signal.SIGKILL


def run_cell(page, number):
    # A click could miss, since a widget above the cell may still be changing its height.
    page.locator(".jp-Notebook .jp-Cell .cm-content").nth(number).press("Shift+Enter")


def control(page, label):
    return page.locator(".jp-OutputArea").get_by_label(label, exact=True)


def nudge(page, label, key):
    page.locator(".widget-slider", has_text=label).locator(".noUi-handle").press(key)


MARKUP = [
    "<img src=x onerror=document.title='run'>",
    "</script><b>$$x_1$$</b>",
    "@tip {{ 7 * 7 }} &amp;\x01",
    "alone",
]
SHOWN = [name.replace("\x01", "\\x01") for name in MARKUP]
# Where the middle of some nodes lies on the plot, in pixels.
MIDDLE = """(which) => {
  const model = (name) => Bokeh.documents[0].get_model_by_name(name);
  const {frame} = Bokeh.index.get_one(model("plot"));
  const mean = (axis) => which.reduce((sum, k) => sum + model("nodes").data[axis][k], 0) / which.length;
  return {x: frame.x_scale.compute(mean("x")), y: frame.y_scale.compute(mean("y"))};
}"""


def model(page, name, attribute):
    return page.evaluate(f"Bokeh.documents[0].get_model_by_name('{name}').{attribute}")


def click_between(page, *nodes):
    page.locator("#plot").click(position=page.evaluate(MIDDLE, nodes))


@pytest.fixture
def open_page(browser, tmp_path):
    """Opens a result's page from a file. The page may ask for nothing else, and raise no error."""
    page, troubles, path = browser.new_page(), [], tmp_path / "graph.html"
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("console", lambda line: line.type == "error" and troubles.append(line.text))
    page.on("request", lambda request: request.url == path.as_uri() or troubles.append(request.url))

    def open_page(result, **options):
        result.to_html(path, **options)
        page.goto(path.as_uri())
        expect(page.locator("#panel")).to_contain_text("Click a node")
        return page

    yield open_page
    page.close()
    assert not troubles


def test_a_page_answers_to_clicks_and_keeps_names_as_text(open_page, chain):
    result = sn.learn_graph(chain.set_axis(MARKUP, axis=1))
    page = open_page(result, groups=MARKUP, shapes=True)
    panel = page.locator("#panel")

    page.locator("#plot").hover(position=page.evaluate(MIDDLE, [1, 2]))
    expect(page.get_by_role("tooltip")).to_contain_text(f"{SHOWN[1]} — {SHOWN[2]} positive score")
    page.locator("#plot").hover(position=page.evaluate(MIDDLE, [0]))
    expect(page.get_by_role("tooltip")).to_contain_text(f"{SHOWN[0]} degree: 1")

    click_between(page, 0)
    expect(panel.get_by_role("button")).to_have_text([f"{SHOWN[0]} — {SHOWN[1]}"])
    assert [opacity == 1 for opacity in model(page, "nodes", "data.opacity")] == [1, 1, 0, 0]
    click_between(page, 1, 2)
    expect(panel).to_contain_text(f"strength: {result.strength[1, 2]:.3g}")
    expect(panel.get_by_role("img")).to_have_js_property("naturalWidth", 396)

    page.locator("#count").press("ArrowLeft")
    expect(page.locator("#shown")).to_contain_text("1 of 2 links, probability ≥ 1")
    [kept] = model(page, "kept", "indices")
    assert f"p_value: {result.edges['p_value'].min():.3g}" in model(page, "links", "data.tip")[kept]

    page.get_by_label("Find a variable").fill("ALON")
    expect(panel).to_contain_text("degree: 0")
    width = model(page, "plot", "x_range.span")
    page.locator("#plot").hover()
    page.mouse.wheel(0, -400)
    page.wait_for_function(
        f"Bokeh.documents[0].get_model_by_name('plot').x_range.span < {0.9 * width}"
    )

    assert page.title() == result.summary() and not page.locator("b, img").count()
    expect(page.locator("footer")).to_contain_text(SHOWN[1])


def test_a_page_without_edges_opens(open_page, chain):
    page = open_page(sn.learn_graph(chain[["a", "d"]]))
    expect(page.locator("#shown")).to_have_text("0 of 0 links")
    click_between(page, 1)
    expect(page.locator("#panel")).to_contain_text("No links")


def test_a_page_of_groups_shows_their_differences_and_their_graphs(browser, chain, tmp_path):
    table = chain.set_axis(MARKUP, axis=1).assign(arm=MARKUP[:2] * 200)
    table.iloc[::2, 0] *= -1
    sn.compare_groups(table, by="arm").to_html(path := tmp_path / "groups.html")
    page = browser.new_page()
    page.goto(path.as_uri())
    expect(page.get_by_role("heading", level=2)).to_have_text(sorted(MARKUP[:2]))
    expect(page.get_by_role("row").last).to_contain_text(MARKUP[0] + MARKUP[1])
    for frame in page.frames[1:]:
        expect(frame.locator("#panel")).to_contain_text("Click a node")
        click_between(frame, 0)
        expect(frame.locator("#panel")).to_contain_text("(differs between the groups)")
    assert len(page.frames) == 3 and not page.locator("b, img").count()
    page.close()


def test_explore_takes_an_upload_and_follows_its_controls(open_notebook, chain, tmp_path):
    table = chain.set_axis([*MARKUP[:2], "c", "d"], axis=1)
    table.to_csv(tmp_path / "chain.csv", index=False, sep=";", decimal=",")
    page = open_notebook(
        "import sing_nb as sn\n(e := sn.explore())", "print('c is', e.result.options['c'])"
    )
    with page.expect_file_chooser(timeout=90_000) as chooser:
        page.get_by_role("button", name="Upload a table").click(timeout=90_000)
    chooser.value.set_files(tmp_path / "chain.csv")
    expect(page.get_by_text("2 edges among 4 variables")).to_be_visible()

    expect(page.frame_locator("iframe").locator("#panel")).to_contain_text("Click a node")
    graph, shape = page.query_selector("iframe").content_frame(), page.locator("img.widget-image")
    for pair in [(0, 1), (1, 2), (0, 1)]:
        before = shape.get_attribute("src")
        click_between(graph, *pair)
        expect(graph.locator("#panel")).to_contain_text(" — ".join(table.columns[list(pair)]))
        expect(control(page, "and")).to_have_value(table.columns[pair[1]])
    expect(shape).not_to_have_attribute("src", before)

    control(page, "given").select_option(index=1)
    expect(page.get_by_text("0 edges among 3 variables")).to_be_visible()
    expect(page.get_by_text("In Python")).to_contain_text(f"('chain.csv', given={MARKUP[1:2]})")
    assert page.title() != "run" and not page.locator(".jp-OutputArea b").count()

    control(page, "method").select_option(label="sing")
    expect(page.get_by_text("by sing(degree=2, c=1.0")).to_be_visible()
    nudge(page, "threshold c", "ArrowRight")
    expect(page.get_by_text("by sing(degree=2, c=1.5")).to_be_visible()
    run_cell(page, 1)
    expect(page.get_by_text("c is 1.5")).to_be_visible()

    control(page, "marginals").select_option(label="log")
    expect(page.get_by_text("needs positive values")).to_be_visible()
    expect(page.locator("iframe")).to_be_hidden()


def test_the_star_explorer_refits_at_another_degree(open_notebook):
    page = open_notebook("import sing_nb as sn\nsn.explorers.star()")
    expect(page.get_by_text("4 correct, 0 false, 0 missed")).to_be_visible()
    picture = page.locator("img.widget-image")
    before = picture.get_attribute("src")
    nudge(page, "degree", "ArrowLeft")
    expect(page.get_by_text("4 missed")).to_be_visible()
    expect(picture).not_to_have_attribute("src", before)
