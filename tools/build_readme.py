"""Write README.md, and the pictures that it shows, from nbs/index.ipynb."""

import base64
import re
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parent.parent


def render() -> dict[Path, bytes]:
    """The content of each file."""
    files, parts = {}, ["<!-- Made from nbs/index.ipynb by `make export`. Edit the notebook. -->"]
    for cell in nbformat.read(ROOT / "nbs" / "index.ipynb", as_version=4).cells:
        if cell.cell_type == "markdown":
            parts.append(re.sub(r"\]\((?!https?:|#)", "](nbs/", cell.source))
        elif not cell.source.startswith("#| hide"):
            if not cell.source.startswith("#| echo: false"):
                parts.append(f"```python\n{cell.source}\n```")
            for output in cell.outputs:
                data = output.get("data", {})
                if "image/png" in data:
                    picture = f"nbs/images/readme_{len(files) + 1}.png"
                    files[ROOT / picture] = base64.b64decode(data["image/png"])
                    parts.append(f"![The figure that this section describes]({picture})")
                elif "text/markdown" in data:
                    parts.append(data["text/markdown"])
                elif text := output.get("text") or data.get("text/plain"):
                    parts.append(f"```text\n{text.rstrip()}\n```")
    return files | {ROOT / "README.md": ("\n\n".join(parts) + "\n").encode()}


if __name__ == "__main__":
    for path, content in render().items():
        path.write_bytes(content)
