"""Remove widgets from the notebooks' stored outputs. They need a running kernel."""

from pathlib import Path

import nbformat

NBS = Path(__file__).resolve().parent.parent / "nbs"


def drop_widgets(notebook: nbformat.NotebookNode) -> bool:
    """Remove the widgets' views and saved state, and return whether there were any."""
    found = notebook.metadata.pop("widgets", None) is not None
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        kept = [out for out in outputs if "widget" not in " ".join(out.get("data", {}))]
        if len(kept) < len(outputs):
            cell.outputs, found = kept, True
    return found


if __name__ == "__main__":
    for path in NBS.rglob("*.ipynb"):
        if drop_widgets(notebook := nbformat.read(path, as_version=4)):
            nbformat.write(notebook, path)
