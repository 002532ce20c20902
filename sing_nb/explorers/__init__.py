"""Interactive explorers for Jupyter. Each function returns a widget."""

from .examples import butterfly, cell_signalling, cubic, lorenz96, nonparanormal, star
from .table import explore
from .theory import bound, ordering, transport_map

__all__ = [
    "bound",
    "butterfly",
    "cell_signalling",
    "cubic",
    "explore",
    "lorenz96",
    "nonparanormal",
    "ordering",
    "star",
    "transport_map",
]
