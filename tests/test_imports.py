"""Imports run one way: a part of the package uses only the parts before it, lazily or not."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sing_nb

PACKAGE = Path(sing_nb.__file__).parent
LAYERS = [
    {"errors", "arrays", "limits", "parallel"},
    {"stats"},
    {"files"},
    {"data"},
    {"maps"},
    {"plots"},
    {"results.records"},  # Plain arrays of pairs, which the search fills in.
    {"local"},
    {"context"},
    {"pipeline"},
    {"results"},  # A result's model runs the search again, to plan a study.
    {"graphs"},
    {"diagnosis"},
    {"between", "resampling", "learn", "methods", "groups", "stability", "estimator"},
    {"datasets", "explorers", "cli"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
# Earlier parts that a part must not know all the same.
UNKNOWN_TO = {
    "local": ("plots", "data.build", "files"),
    "plots": ("maps",),
}


def imports_in(source, module):
    """The package's modules that `source` imports, without the package's name."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            relative = "." * node.level + (node.module or "")
            base = resolve_name(relative, f"sing_nb.{module}".rpartition(".")[0])
            found |= {base, *(f"{base}.{alias.name}" for alias in node.names)}
    return {name.removeprefix("sing_nb.") for name in found} & SOURCES.keys()


SOURCES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): path.read_text(encoding="utf-8")
    for path in PACKAGE.rglob("*.py")
    if not path.name.startswith("_")
}
IMPORTS = {module: imports_in(source, module) for module, source in SOURCES.items()}


def part_of(module):
    return module if module in DEPTH else module.partition(".")[0]


def test_every_form_of_import_is_seen():
    source = """
import sing_nb.errors, numpy
from . import saving
def draw():
    from ..local.search import Search
"""
    assert imports_in(source, "results.base") == {"errors", "results.saving", "local.search"}


def test_every_part_has_a_layer():
    assert {part_of(module) for module in SOURCES} == DEPTH.keys()


@pytest.mark.parametrize("part", sorted(DEPTH))
def test_a_part_imports_only_from_the_layers_before_it(part):
    wrong = [
        f"{module} imports {used}"
        for module in SOURCES
        if part_of(module) == part
        for used in IMPORTS[module]
        if DEPTH[part_of(used)] > DEPTH[part] or used.startswith(UNKNOWN_TO.get(part, ()))
    ]
    assert not wrong


def test_no_modules_import_each_other_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) == SOURCES.keys()
