"""A Sphinx extension for the reference: short types, and links to the source."""

import importlib
import inspect
import re
from functools import reduce
from typing import Any

from numpy.typing import ArrayLike, NDArray
from sphinx.application import Sphinx
from sphinx.util.typing import stringify_annotation

from sing_nb import arrays

from pages import source_anchor

_ALIASES = {
    stringify_annotation(getattr(arrays, name)): name for name in ("Floats", "Ints", "Bools")
} | {stringify_annotation(ArrayLike): "ArrayLike", stringify_annotation(NDArray[Any]): "ndarray"}
_TABLE = "array | DataFrame | path"  # what `data: object` stands for


def _short(spelled_out: str) -> str:
    for long, alias in _ALIASES.items():
        spelled_out = spelled_out.replace(long, alias)
    return re.sub(r"~?\b(?:[A-Za-z_]\w*\.)+(?=[A-Za-z_])", "", spelled_out)


def _shorten_types(_app, _what, _name, _object, _options, lines: list[str]) -> None:
    lines[:] = [_short(line) if line.lstrip().startswith(":vartype") else line for line in lines]


def _add_types(_app, _what, _name, documented, _options, lines: list[str]) -> None:
    """Give the type of each parameter and of the result, from the annotations."""
    function = getattr(documented, "fget", None) or getattr(documented, "func", documented)
    if not inspect.isfunction(function):
        return
    types = {
        key: _short(stringify_annotation(kind)) for key, kind in function.__annotations__.items()
    }
    if types.get("data") == "object":
        types["data"] = _TABLE
    typed = []
    for line in lines:
        if (parameter := re.match(r":param (\w+):", line)) and parameter[1] in types:
            typed.append(f":type {parameter[1]}: {types[parameter[1]]}")
        elif line.startswith(":returns:"):
            typed.append(f":rtype: {types.pop('return')}")
        typed.append(line)
    if types.get("return", "None") != "None":
        typed += ["", f":rtype: {types['return']}", ""]
    lines[:] = typed


# Napoleon takes all before a colon in a property's first line for its type, so it is not shown one.
_HIDDEN_COLON = "\N{MODIFIER LETTER COLON}"


def _hide_colons(_app, what: str, _name, _object, _options, lines: list[str]) -> None:
    if what == "property" and lines:
        lines[0] = lines[0].replace(":", _HIDDEN_COLON)


def _restore_colons(_app, _what, _name, _object, _options, lines: list[str]) -> None:
    lines[:] = [line.replace(_HIDDEN_COLON, ":") for line in lines]


def find(module: str, name: str) -> object:
    """The object that the reference lists as `name` in `module`."""
    return reduce(getattr, name.split("."), importlib.import_module(module))


def source_link(_domain: str, info: dict[str, str]) -> str | None:
    """The cell that defines an object, on the page of its notebook."""
    found = find(info["module"], info["fullname"].split(".")[0])
    if "." in info["fullname"]:  # a member may be inherited
        member = info["fullname"].split(".")[1]
        found = next((base for base in inspect.getmro(found) if member in vars(base)), found)
    package, *folders = found.__module__.split(".")
    if package != "sing_nb":
        return None
    return f"../{'/'.join(folders)}.html#{source_anchor(found.__name__)}"


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx.ext.linkcode")
    app.config.linkcode_resolve = source_link
    app.connect("autodoc-process-docstring", _hide_colons, priority=100)  # napoleon has 500
    app.connect("autodoc-process-docstring", _restore_colons, priority=900)
    app.connect("autodoc-process-docstring", _shorten_types, priority=900)
    app.connect("autodoc-process-docstring", _add_types, priority=950)
