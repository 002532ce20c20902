"""Render the notebooks' stored outputs into a site with Sphinx, offline, and check its links."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Collection
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
from sphinx.cmd.build import build_main

import downloads
import live
from pages import NBS, notebooks, read_page
from sidebar import QUARTO, contents_pages, page_name, read_sidebar, source_entries, toctrees

ROOT = Path(__file__).resolve().parent.parent
SETTINGS = {
    "project": QUARTO["website"]["title"],
    "html_title": QUARTO["website"]["title"],
    "extensions": [
        "myst_nb",
        "sphinx.ext.autodoc",
        "sphinx.ext.autosummary",
        "sphinx.ext.napoleon",
        "reference",
        "sphinx_copybutton",
        "sphinx-mathjax-offline",
    ],
    "html_theme": "furo",
    "html_show_copyright": False,
    "html_copy_source": False,
    "html_domain_indices": False,
    "html_static_path": ["_static"],
    "html_css_files": ["site.css"],
    "html_js_files": ["site.js", "explorer.js"],
    "default_role": "code",
    "autodoc_typehints": "none",  # reference.py adds them, shortened
    "autosummary_generate": False,
    "autodoc_member_order": "bysource",
    "napoleon_use_ivar": True,
    "strip_signature_backslash": True,  # keeps the trailing underscore of `adjacency_`
    "copybutton_exclude": ".linenos, .gp, .go",  # prompts and outputs
    "toc_object_entries_show_parents": "hide",
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "nb_execution_mode": "off",
    "nb_merge_streams": True,  # or lines that were printed seconds apart get a box each
    "nb_render_markdown_format": "myst",
    "nb_code_prompt_show": "Show the code",
    "nb_code_prompt_hide": "Hide the code",
}


class _Links(HTMLParser):
    def __init__(self, page: Path) -> None:
        super().__init__()
        self.targets, self.anchors = [], {""}
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.anchors.update(value for name, value in attrs if name == "id")
        self.targets += [(tag, value) for name, value in attrs if name in ("href", "src") and value]


def broken_links(site: Path) -> list[str]:
    """Links to files or anchors that the site lacks, and anything that it would load from the web."""
    pages = {page.resolve(): _Links(page) for page in site.rglob("*.html")}
    broken = []
    for page, links in pages.items():
        for tag, target in links.targets:
            url = urlsplit(target)
            if url.scheme or url.netloc:
                works = tag == "a" or url.scheme == "data"
            else:
                file = (page.parent / unquote(url.path)).resolve() if url.path else page
                works = (
                    unquote(url.fragment) in pages[file].anchors if file in pages else file.exists()
                )
            if not works:
                broken.append(f"{page.relative_to(site.resolve())}: {target}")
    return broken


def _write_pages(folder: Path, site: Path, only: Collection[Path], *, quick: bool) -> None:
    """Write Sphinx's sources into `folder`, and what it need not touch straight into `site`."""
    sidebar = read_sidebar()
    unsearched = {page_name(entry) for entry in source_entries(sidebar)}
    for name, text in contents_pages(sidebar).items():
        front_matter = "---\nnosearch: true\n---\n" if name in unsearched else ""
        (folder / f"{name}.md").write_text(front_matter + text, encoding="utf-8")

    chosen = {path: nbformat.read(path, as_version=4) for path in notebooks()}
    if only:
        chosen = {path: chosen[path] for path in {NBS / "index.ipynb", *only}}
    cells = [cell for notebook in chosen.values() for cell in notebook.cells]
    parts = live.write_parts({n for cell in cells for n in live.parts_of(cell)}, site, quick=quick)

    for path, notebook in chosen.items():
        place = path.relative_to(NBS)
        live.embed(notebook, parts, depth=len(place.parts) - 1)
        if page_name(path) in unsearched:
            notebook.metadata["nosearch"] = True
        elif downloads.has_code(path):
            downloads.add_link(notebook, path)
            (site / place).parent.mkdir(exist_ok=True)
            nbformat.write(downloads.standalone(path), site / place)
        if path == NBS / "index.ipynb":
            notebook.cells.append(nbformat.v4.new_markdown_cell(toctrees(sidebar)))
        nbformat.write(read_page(path, notebook), folder / place)


def build(site: Path, only: Collection[Path] = (), *, quick: bool = False) -> list[str]:
    """Build the site afresh, and return its problems.

    `quick` records just two settings of each explorer's control. With `only`, the site is a preview
    of those notebooks, and nothing is checked.
    """
    shutil.rmtree(site, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        shutil.copytree(NBS, source, ignore=shutil.ignore_patterns("*.ipynb", ".*", "__pycache__"))
        _write_pages(source, site, only, quick=quick)
        (source / "_static").mkdir()
        for name in SETTINGS["html_css_files"] + SETTINGS["html_js_files"]:
            shutil.copy(Path(__file__).with_name(name), source / "_static")
        (source / "conf.py").write_text(
            "".join(f"{key} = {value!r}\n" for key, value in SETTINGS.items())
        )
        options = ["-Q"] if only else ["-q", "-W"]
        if build_main([*options, "-d", f"{scratch}/doctrees", str(source), str(site)]):
            return ["Sphinx reported the warnings above."]
    return [] if only else broken_links(site)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="preview only these")
    parser.add_argument("--quick", action="store_true", help="record few settings of an explorer")
    arguments = parser.parse_args()
    output = ROOT / QUARTO["project"]["output-dir"]
    only = [path.resolve() for path in arguments.notebooks]
    if problems := build(output, only, quick=arguments.quick):
        sys.exit("\n".join(problems))
    print(f"Open {output / 'index.html'}")
