"""The order of the pages, from `_quarto.yml`. A section within a section folds, and gets a page."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import nbformat
import yaml

from pages import NBS

Entries = list[str | dict]
QUARTO = yaml.safe_load((NBS.parent / "_quarto.yml").read_text(encoding="utf-8"))
SOURCE = "The source"  # the title of the section that is no part of the manual


@dataclass(frozen=True)
class Section:
    """A title, and the notebooks and sections under it."""

    title: str
    contents: list["Path | Section"]


def _named(entries: Entries) -> Iterator[Path]:
    for entry in entries:
        if isinstance(entry, str):
            yield NBS.parent / entry
        else:
            yield from _named(entry.get("contents", []))


def read_sidebar() -> list[Section]:
    """The top sections. An `auto` pattern adds the notebooks that have no other place."""
    entries = QUARTO["website"]["sidebar"]["contents"]
    placed = set(_named(entries))

    def resolve(entries: Entries) -> Iterator[Path | Section]:
        for entry in entries:
            if isinstance(entry, str):
                yield NBS.parent / entry
            elif "auto" in entry:
                others = sorted(set(NBS.parent.glob(entry["auto"])) - placed)
                placed.update(others)
                yield from others
            else:
                yield Section(entry["section"], list(resolve(entry["contents"])))

    return [entry for entry in resolve(entries) if isinstance(entry, Section)]


def walk(entries: Iterable[Path | Section]) -> Iterator[Path | Section]:
    """The entries, each followed by everything under it."""
    for entry in entries:
        yield entry
        if isinstance(entry, Section):
            yield from walk(entry.contents)


def source_entries(sidebar: list[Section]) -> list[Path | Section]:
    """The section of the literate source, and everything under it."""
    return list(walk(s for s in walk(sidebar) if isinstance(s, Section) and s.title == SOURCE))


def manual(sidebar: list[Section]) -> list[Path]:
    """The notebooks that are written for users."""
    source = source_entries(sidebar)
    pages = [entry for entry in walk(sidebar) if isinstance(entry, Path) and entry not in source]
    return [NBS / "index.ipynb", *pages]


def page_name(entry: Path | Section) -> str:
    """The name by which Sphinx knows the entry's page."""
    if isinstance(entry, Section):
        return re.sub(r"\W+", "-", entry.title.lower())
    return entry.relative_to(NBS).with_suffix("").as_posix()


def _toctree(section: Section, *options: str) -> str:
    names = map(page_name, section.contents)
    return "\n".join(["```{toctree}", ":hidden:", *options, "", *names, "```"])


def toctrees(sidebar: list[Section]) -> str:
    """The sidebar as Sphinx wants it, at the end of the first page."""
    return "\n\n".join(_toctree(section, f":caption: {section.title}") for section in sidebar)


def _row(entry: Path | Section) -> str:
    if isinstance(entry, Section):
        count = sum(isinstance(inner, Path) for inner in walk(entry.contents))
        return f"| [](/{page_name(entry)}.md) | {count} notebooks |"
    opening = nbformat.read(entry, as_version=4).cells[0].source
    summary = " ".join(re.findall(r"^> (.*)", opening, re.MULTILINE))
    # A summary's own links are relative to its folder, so only their words are kept.
    words = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", summary)
    return f"| [](/{page_name(entry)}.ipynb) | {words} |"


def contents_pages(sidebar: list[Section]) -> dict[str, str]:
    """For each inner section, the name and text of a page that lists what it holds."""
    pages = {}
    for section in walk(entry for top in sidebar for entry in top.contents):
        if isinstance(section, Section):
            table = "\n".join(["| Page | Holds |", "|---|---|", *map(_row, section.contents)])
            pages[page_name(section)] = f"# {section.title}\n\n{table}\n\n{_toctree(section)}\n"
    return pages
