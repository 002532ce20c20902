"""The reference's docstrings and examples, and the site's order, folds and captions."""

import doctest
import inspect
import re
from pkgutil import resolve_name

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from sphinx.util.typing import stringify_annotation

import sing_nb as sn
from sing_nb.arrays import Floats

import pages
import reference
import sidebar


def cells(path):
    return nbformat.read(path, 4).cells


def listed():
    """Each function, class and method that the reference shows, by its dotted name."""
    text = "\n".join(c.source for page in pages.NBS.glob("api/*.ipynb") for c in cells(page))
    found = {}
    for name, options in re.findall(
        r"^\.\. auto\w+:: ([\w.]+).*((?:\n +:.*)*)", text, re.MULTILINE
    ):
        owner = resolve_name(name)
        if inspect.ismodule(owner):
            members = owner.__all__
        else:
            found[name] = owner
            asked = re.search(r":members:(.*)", options)
            every = dir(owner) if ":inherited-members:" in options else vars(owner)
            members = (asked[1].replace(",", " ").split() or every) if asked else []
        for member in members:
            if member[0] != "_" and inspect.isfunction(value := getattr(owner, member, None)):
                found[f"{name}.{member}"] = value
    first_names = {value: name for name, value in reversed(found.items())}
    return {name: value for value, name in reversed(first_names.items())}


LISTED = listed()


@pytest.mark.parametrize("name", [name for name in LISTED if ">>>" in (LISTED[name].__doc__ or "")])
def test_the_example_in_the_docstring_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"sn": sn, "np": np, "pd": pd}
    example = doctest.DocTestParser().get_doctest(
        inspect.getdoc(LISTED[name]), names, name, None, 0
    )
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    failed, tried = runner.run(example)
    plt.close("all")
    assert tried and not failed


def described(function):
    """The parameters under `Args:`, with those of any function that the docstring refers to."""
    text = inspect.getdoc(function) or ""
    section = re.search(r"^Args:\n((?: .*\n?)*)", text, re.MULTILINE)
    names = set(re.findall(r"^    \**(\w+):", section[1] if section else "", re.MULTILINE))
    for other in re.findall(r"arguments\s+are\s+those\s+of\s+`([\w.]+)`", text):
        names |= described(next(f for name, f in LISTED.items() if name.endswith(f".{other}")))
    return names


@pytest.mark.parametrize("name", [name for name in LISTED if inspect.isfunction(LISTED[name])])
def test_a_public_function_gives_its_parameters_its_result_and_an_example(name):
    signature, text = inspect.signature(LISTED[name]), inspect.getdoc(LISTED[name]) or ""
    named = {p.name for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD}
    assert not named - {"self"} - described(LISTED[name])
    assert "\nReturns:\n" in text or signature.return_annotation is None
    assert "\nExamples:\n" in text and ">>>" in text


def test_an_array_type_reads_as_its_alias():
    lines = [f":vartype score: list[{stringify_annotation(Floats)}]"]
    reference._shorten_types(None, "class", "Pass", None, None, lines)
    assert lines == [":vartype score: list[Floats]"]


SIDEBAR = sidebar.read_sidebar()


def test_the_sidebar_has_every_notebook_once():
    placed = [entry for entry in sidebar.walk(SIDEBAR) if not isinstance(entry, sidebar.Section)]
    assert sorted([pages.NBS / "index.ipynb", *placed]) == pages.notebooks()


def test_the_chapters_are_numbered_in_the_order_of_the_sidebar_and_have_all_their_parts():
    [(_, *chapters)] = [section.contents for section in SIDEBAR if section.title == "The course"]
    for number, path in enumerate(chapters, start=1):
        text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
        assert text.startswith(f"# {number}. "), path
        for part in ("fig-cap", "Why it ", "assert ", "## Try it", "sn.explore"):
            assert part in text, (path, part)


def test_teaching_pages_fold_their_asserts():
    for section in SIDEBAR:
        if section.title in ("The course", "Case studies", "The paper's examples"):
            for path in section.contents:
                for cell in pages.read_page(path).cells:
                    if cell.cell_type == "code" and "assert " in cell.source:
                        assert cell.metadata.get("tags"), (path, cell.source)


def test_every_figure_has_a_caption_and_alt_text():
    bare, count = [], 0
    for path in pages.notebooks():
        for cell in nbformat.read(path, 4).cells:
            texts = [(p["caption"], p["alt"]) for p in pages.PICTURE.finditer(cell.source)]
            if pages.shows_figure(cell):
                directives = pages.split_directives(cell.source)[0]
                texts.append((directives.get("fig-cap"), directives.get("fig-alt")))
            count += len(texts)
            if any(not caption or len((alt or "").split()) < 5 for caption, alt in texts):
                bare.append(f"{path.relative_to(pages.NBS)}: {cell.source[:60]}")
    assert count > 50 and not bare, "\n".join(bare)


def test_no_stored_output_names_a_folder_of_the_machine_that_ran_it():
    for path in pages.notebooks():
        for cell in nbformat.read(path, 4).cells:
            for output in cell.get("outputs", []):
                text = output.get("text") or output.get("data", {}).get("text/plain", "")
                assert not re.search(r"(?<![\w.])/(tmp|home|work|Users)/", text), path
