"""The exports, the README, the site and the wheel."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import sing_nb as sn

import build_docs
import build_readme
from widget_state import drop_widgets

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
README = (ROOT / "README.md").read_text(encoding="utf-8")


def run(*command, cwd):
    done = subprocess.run(
        [str(part) for part in command], cwd=cwd, capture_output=True, text=True, timeout=900
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def copy(tmp_path):
    junk = shutil.ignore_patterns(".*", "_docs", "build", "dist", "*.egg-info", "__pycache__")
    return shutil.copytree(ROOT, tmp_path / "project", ignore=junk)


def test_the_modules_are_what_the_notebooks_export(copy):
    def modules(root):
        return {
            path.relative_to(root): path.read_text(encoding="utf-8")
            for path in root.glob("sing_nb/**/*.py")
        }

    for path in copy.glob("sing_nb/**/*.py"):
        if not path.name.startswith("__"):
            path.unlink()
    run(BIN / "nbdev-export", cwd=copy)
    assert modules(copy) == modules(ROOT), "Run make export."


def test_the_readme_is_the_index_notebook():
    for path, content in build_readme.render().items():
        assert path.read_bytes() == content, "Run make export."


def test_the_readmes_examples_run(tmp_path):
    code = "\n".join(re.findall(r"```python\n(.*?)```", README, flags=re.DOTALL))
    assert "learn_graph" in code
    run(sys.executable, "-c", code, cwd=tmp_path)

    sn.datasets.star(300)[0].to_csv(tmp_path / "your_table.csv", index=False)
    commands = re.findall(r"^sing-nb ([^#\n]*)", README, flags=re.MULTILINE)
    assert commands
    for arguments in commands:
        assert run(BIN / "sing-nb", *shlex.split(arguments), cwd=tmp_path).startswith(
            "source,target"
        )


def test_the_site_builds_without_warnings_or_broken_links(tmp_path):
    script = "import build_docs, pathlib, sys; print(build_docs.build(pathlib.Path(sys.argv[1])))"
    assert run(sys.executable, "-c", script, tmp_path / "site", cwd=ROOT / "tools") == "[]\n"
    reference = (tmp_path / "site" / "reference.html").read_text(encoding="utf-8")
    assert all(f"sing_nb.{name}" in reference for name in sn.__all__)
    text = re.sub("<[^>]*>", "", reference)
    assert "adjacency_ " in text and "(Floats)" in text and "ndarray[" not in text
    assert "Type:" not in text, "A colon in a docstring was read as the end of a type."
    assert 'href="graphs/sing.html#source-n_sing"' in reference


def test_widgets_leave_the_stored_outputs_and_the_rest_stays():
    text = nbformat.v4.new_output("stream", text="kept")
    view = nbformat.v4.new_output("display_data", {"application/vnd.jupyter.widget-view+json": {}})
    cells = [nbformat.v4.new_markdown_cell(), nbformat.v4.new_code_cell(outputs=[view, text])]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"widgets": {}})
    assert drop_widgets(notebook) and not drop_widgets(notebook)
    assert notebook.cells[1].outputs == [text] and not notebook.metadata


def test_the_link_check_finds_what_is_broken(tmp_path):
    links = '<a href="a.html#x"></a><a href="#y"></a><a href="b.html"></a><img src="https://example.org/c">'
    (tmp_path / "a.html").write_text(f'<p id="x">{links}</p>')
    assert build_docs.broken_links(tmp_path) == [
        "a.html: #y",
        "a.html: b.html",
        "a.html: https://example.org/c",
    ]


def test_the_wheel_runs_outside_the_checkout(copy, tmp_path):
    run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", cwd=copy)  # through the sdist
    shutil.rmtree(copy)
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env", cwd=tmp_path)
    python = tmp_path / "env" / "bin" / "python"
    [wheel] = tmp_path.glob("dist/*.whl")
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "-q",
        "--no-compile",
        wheel,
        cwd=tmp_path,
    )

    edges = run(
        python.with_name("sing-nb"), "--example", "butterfly", "--plot", "graph.png", cwd=tmp_path
    )
    assert len(edges.splitlines()) == 6 and (tmp_path / "graph.png").stat().st_size > 5000
    assert list(tmp_path.glob("env/**/sing_nb/py.typed"))


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import sing_nb.cli", {"numpy", "pandas"}),
        (
            "import sing_nb as sn; d = sn.datasets.star(200)[0]; sn.learn_graph(d), sn.sing(d)",
            {
                "matplotlib",
                "ipywidgets",
                "nbdev",
                "fastcore",
                "sklearn",
                "distributed",
                "scipy.stats",
            },
        ),
    ],
)
def test_imports_stay_light(code, unwanted, tmp_path):
    loaded = run(
        sys.executable, "-c", f"{code}; import sys; print(*sys.modules)", cwd=tmp_path
    ).split()
    assert "sing_nb" in loaded and not unwanted & set(loaded)
