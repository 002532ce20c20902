"""The exports, the README, and what importing the package loads."""

import re
import shlex
import sys
from pathlib import Path

import nbformat
import pytest

import sing_nb as sn

import build_readme
from checkout import ROOT, copy_checkout, run
from widget_state import drop_widgets

BIN = Path(sys.executable).parent
README = (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_modules_are_what_the_notebooks_export(tmp_path):
    copy = copy_checkout(tmp_path)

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


def test_widgets_leave_the_stored_outputs_and_the_rest_stays():
    text = nbformat.v4.new_output("stream", text="kept")
    view = nbformat.v4.new_output("display_data", {"application/vnd.jupyter.widget-view+json": {}})
    cells = [nbformat.v4.new_markdown_cell(), nbformat.v4.new_code_cell(outputs=[view, text])]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"widgets": {}})
    assert drop_widgets(notebook) and not drop_widgets(notebook)
    assert notebook.cells[1].outputs == [text] and not notebook.metadata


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
