"""Turn a notebook into a page: fold code, and give figures their captions.

The directives are Quarto's, and the contributor's page lists them.
"""

import ast
import re
from pathlib import Path

import nbformat
from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode

from widget_state import drop_widgets

NBS = Path(__file__).resolve().parent.parent / "nbs"
_DIRECTIVE = re.compile(r"^#\| *([\w-]+):? *(.*)\n?", flags=re.MULTILINE)
PICTURE = re.compile(r'^!\[(?P<alt>[^]]*)\]\((?P<path>\S+)(?: "(?P<caption>.*)")?\)$', re.MULTILINE)


def notebooks() -> list[Path]:
    """Every page's notebook."""
    return sorted(path for path in NBS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)


def split_directives(source: str) -> tuple[dict[str, str], str]:
    """A code cell's `#| name: value` lines, and its code without them."""
    directives = {name: value.strip().strip('"') for name, value in _DIRECTIVE.findall(source)}
    return directives, _DIRECTIVE.sub("", source).strip("\n")


def shows_figure(cell: NotebookNode) -> bool:
    """Whether a picture is among the cell's stored outputs."""
    kinds = [kind for output in cell.get("outputs", []) for kind in output.get("data", {})]
    return any(kind.startswith("image/") for kind in kinds)


def source_anchor(name: str) -> str:
    """The id of the cell that defines the function or class `name`."""
    return f"source-{name}"


def _statements(code: str) -> list[ast.stmt]:
    return ast.parse(TransformerManager().transform_cell(code)).body


def _definitions(code: str) -> list[str]:
    return [s.name for s in _statements(code) if isinstance(s, ast.FunctionDef | ast.ClassDef)]


def _anchors(code: str) -> NotebookNode:
    spans = "".join(f'<span id="{source_anchor(name)}"></span>' for name in _definitions(code))
    return nbformat.v4.new_markdown_cell(f'<div class="source">{spans}</div>')


def _checks(statement: ast.stmt) -> bool:
    return any(
        isinstance(node, ast.Assert) or getattr(node, "attr", "") in ("raises", "assert_allclose")
        for node in ast.walk(statement)
    )


def _fold_label(
    cell: NotebookNode, directives: dict[str, str], *, in_source: bool, in_guide: bool
) -> str | None:
    """What stands in for the cell's code, or `None` if the code is shown."""
    if directives.get("code-fold") == "false":
        return None
    if "export" in directives:
        names = _definitions(cell.source)
        shown = ", ".join([name for name in names if name[0] != "_"] or names)
        return f"Source: {shown or 'imports and constants'}"
    checks = [_checks(statement) for statement in _statements(cell.source)]
    asked = directives.get("code-fold") == "true"
    # In a guide, a call beside an assert is the example, so it stays in sight.
    if not cell.outputs and any(checks) and (not in_guide or asked or all(checks)):
        return "Checks"
    if asked or (in_source and not cell.outputs and re.match("import |from ", cell.source)):
        return "Code for the figure" if shows_figure(cell) else "Code" if cell.outputs else "Set-up"
    return None


def _as_figure(picture: re.Match[str]) -> str:
    if not picture["caption"]:
        return picture[0]
    return f"```{{figure}} {picture['path']}\n:alt: {picture['alt']}\n\n{picture['caption']}\n```"


def page(notebook: NotebookNode, *, in_guide: bool = False) -> NotebookNode:
    """The notebook as the site shows it. It is changed in place."""
    drop_widgets(notebook)  # they need a kernel, so `live.embed` shows recordings instead
    in_source = any("#| default_exp" in c.source for c in notebook.cells if c.cell_type == "code")
    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            directives, cell.source = split_directives(cell.source)
            if "hide" in directives or not cell.source.strip():
                continue
            if "export" in directives:
                cells.append(_anchors(cell.source))
            options = {}
            if directives.get("echo") == "false":
                cell.metadata["tags"] = ["remove-input"]
            elif label := _fold_label(cell, directives, in_source=in_source, in_guide=in_guide):
                cell.metadata["tags"] = ["hide-input"]
                options["code_prompt_show"] = directives.get("code-summary", label)
            if "fig-alt" in directives:
                options["image"] = {"alt": directives["fig-alt"]}
            if "fig-cap" in directives and shows_figure(cell):
                options["figure"] = {"caption": directives["fig-cap"]}
            cell.metadata["mystnb"] = options
        else:
            cell.source = PICTURE.sub(_as_figure, cell.source)
        cells.append(cell)
    notebook.cells = cells
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    return notebook


def read_page(path: Path, notebook: NotebookNode | None = None) -> NotebookNode:
    """The page of the notebook at `path`, or of `notebook`, an edited copy of it."""
    notebook = notebook or nbformat.read(path, as_version=4)
    return page(notebook, in_guide=path.parent.name == "guide")
