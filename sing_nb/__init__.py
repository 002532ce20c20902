"""Find which variables depend on each other directly, also in non-Gaussian data.

Start with `learn_graph`. `sing` and `n_sing` are the algorithms of Baptista, Marzouk, Morrison
and Zahm (arXiv 2101.03093).
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Each name is imported on first use, which keeps `import sing_nb` and `sing-nb --help` light.
_HOMES = {
    "DataError": "errors",
    "DataWarning": "errors",
    "FitError": "errors",
    "read_table": "files.read_table",
    "fit_map": "maps.fitting",
    "estimate_score": "graphs.hessian",
    "n_sing": "graphs.sing",
    "sing": "graphs.sing",
    "learn_graph": "learn",
    "select": "graphs.selection",
    "bootstrap": "stability",
    "compare_groups": "groups.compare",
    "Result": "results.result",
    "load_result": "results.result",
    "Model": "results.model",
    "load_model": "results.model",
    "compare": "results.comparison",
    "GraphEstimator": "estimator",
    "explore": "explorers.table",
}
_SUBMODULES = ("datasets", "explorers")

__all__ = [
    "DataError",
    "DataWarning",
    "FitError",
    "Model",
    "Result",
    "bootstrap",
    "compare",
    "compare_groups",
    "datasets",
    "estimate_score",
    "explore",
    "explorers",
    "fit_map",
    "learn_graph",
    "load_model",
    "load_result",
    "n_sing",
    "read_table",
    "select",
    "sing",
]

if TYPE_CHECKING:
    from . import datasets, explorers
    from .files.read_table import read_table
    from .errors import DataError, DataWarning, FitError
    from .estimator import GraphEstimator as GraphEstimator  # needs scikit-learn: not in __all__
    from .explorers.table import explore
    from .graphs.sing import n_sing, sing
    from .graphs.selection import select
    from .graphs.hessian import estimate_score
    from .learn import learn_graph
    from .groups.compare import compare_groups
    from .maps.fitting import fit_map
    from .results.comparison import compare
    from .results.model import Model, load_model
    from .results.result import Result, load_result
    from .stability import bootstrap

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f".{_HOMES[name]}", __name__), name)
        if name in _SUBMODULES:
            return import_module(f".{name}", __name__)
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted([*_HOMES, *_SUBMODULES])
