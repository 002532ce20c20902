"""Turn a page of the manual into a notebook that needs nothing from the repository."""

import base64
import mimetypes
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from pages import NBS, PICTURE, split_directives

EXTRA = "tutorial"
_RESULTS = NBS.parent / "benchmarks" / "results"
_RESULTS_PATH = re.compile(r"(?:\.\./)+benchmarks/results")
_RESULTS_COPY = "sing_nb_results"
_LOCAL_LINK = re.compile(r"(?<!!)\[([^][]*)\]\((?!https?:|#)[^)\s]*\)")
_OPENING = (
    "*This notebook is a page of sing_nb's manual. It needs the package and its extra "
    f'`{EXTRA}`: run `pip install "./sing_nb[{EXTRA}]"`, with the path of the folder or the wheel '
    "in place of `./sing_nb`.*"
)


def has_code(path: Path) -> bool:
    """Whether the page has anything to run."""
    return any(cell.cell_type == "code" for cell in nbformat.read(path, as_version=4).cells)


def _folded(code: str) -> NotebookNode:
    return new_code_cell(code, metadata={"jupyter": {"source_hidden": True}})


def _prose(text: str, folder: Path) -> NotebookNode:
    """The text with its pictures attached, and with plain words for its links to other pages."""
    attachments = {}

    def attach(picture: re.Match[str]) -> str:
        file = folder / picture["path"]
        content = base64.b64encode(file.read_bytes()).decode()
        attachments[file.name] = {mimetypes.guess_type(file)[0]: content}
        return picture[0].replace(picture["path"], f"attachment:{file.name}")

    text = PICTURE.sub(attach, _LOCAL_LINK.sub(r"\1", text))
    return new_markdown_cell(text, attachments=attachments)


def _inline_helpers(code: str, folder: Path) -> list[NotebookNode]:
    """A cell with the code, after one for each module beside the page that it imports from."""
    cells = []
    for helper in sorted(folder.glob("*.py")):
        code, found = re.subn(rf"(?m)^from {helper.stem} import .*\n*", "", code)
        if found:
            cells.append(_folded(helper.read_text(encoding="utf-8").strip()))
    return [*cells, new_code_cell(code)]


def _write_results(code: str) -> NotebookNode:
    """A cell that writes those of the benchmarks' results that `code` names."""
    lines = [
        "# The results of the long benchmarks that this page shows.",
        "from pathlib import Path",
        f'Path("{_RESULTS_COPY}").mkdir(exist_ok=True)',
    ]
    for file in sorted(_RESULTS.iterdir()):
        if re.search(rf"\b{file.stem}\b", code):
            text = file.read_text(encoding="utf-8")
            lines.append(f'Path("{_RESULTS_COPY}/{file.name}").write_text({text!r}, "utf-8");')
    return _folded("\n".join(lines))


def standalone(path: Path) -> NotebookNode:
    """The notebook to download from the page at `path`, without outputs."""
    original, cells = nbformat.read(path, as_version=4), []
    for cell in original.cells:
        if cell.cell_type == "markdown":
            cells.append(_prose(cell.source, path.parent))
        elif code := split_directives(cell.source)[1].strip():
            cells += _inline_helpers(code, path.parent)

    code_cells = [cell for cell in cells if cell.cell_type == "code"]
    if _RESULTS_PATH.search(code := "\n".join(cell.source for cell in code_cells)):
        for cell in code_cells:
            cell.source = _RESULTS_PATH.sub(_RESULTS_COPY, cell.source)
        cells.insert(cells.index(code_cells[0]), _write_results(code))
    metadata = {"kernelspec": original.metadata.kernelspec}
    return new_notebook(cells=[new_markdown_cell(_OPENING), *cells], metadata=metadata)


def add_link(notebook: NotebookNode, path: Path) -> None:
    """Offer the download under the page's title and summary."""
    install = "../" * (len(path.relative_to(NBS).parts) - 1) + "guide/install.html#notebooks"
    link = (
        f'<p class="download"><a href="{path.name}" download>Download this page as a notebook</a>'
        f' · <a href="{install}">How to run it</a></p>'
    )
    first = notebook.cells[0]
    end = re.match(r"# .*\n*(?:>.*\n?)*", first.source).end()
    first.source = f"{first.source[:end]}\n\n{link}\n\n{first.source[end:]}"
