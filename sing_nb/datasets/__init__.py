"""Example data. Each function returns a data frame and its true graph, where there is one."""

from .cells import cell_signalling
from .synthetic import (
    butterfly,
    cubic_chain,
    lorenz96,
    mixed_tree,
    nonparanormal,
    star,
    variance_grid,
)

__all__ = [
    "butterfly",
    "cell_signalling",
    "cubic_chain",
    "lorenz96",
    "mixed_tree",
    "nonparanormal",
    "star",
    "variance_grid",
]
