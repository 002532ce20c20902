"""The Gaussian methods that the benchmarks compare with."""

import warnings

import networkx as nx
import numpy as np
import pandas as pd
from scipy.stats import norm, rankdata
from sklearn.covariance import GraphicalLassoCV, graphical_lasso
from sklearn.exceptions import ConvergenceWarning


def _graph(precision: np.ndarray, names: pd.Index) -> nx.Graph:
    support = (np.abs(precision) > 1e-8) & ~np.eye(len(names), dtype=bool)
    return nx.from_pandas_adjacency(pd.DataFrame(support, names, names))


def lasso_cv(data: pd.DataFrame) -> nx.Graph:
    """`GraphicalLassoCV` at its defaults, on standardized columns."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", (ConvergenceWarning, RuntimeWarning))
        fitted = GraphicalLassoCV().fit((data - data.mean()) / data.std())
    return _graph(fitted.precision_, data.columns)


def lasso_ebic(data: pd.DataFrame) -> nx.Graph:
    """The graphical lasso on normal scores, with the penalty that minimizes EBIC (gamma = 0.5)."""
    n, d = data.shape
    correlation = np.corrcoef(norm.ppf(rankdata(data, axis=0) / (n + 1)).T)
    largest = np.abs(correlation - np.eye(d)).max()
    best = (np.inf, np.eye(d))
    for penalty in np.geomspace(largest, largest / 100, 25):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ConvergenceWarning)
                precision = graphical_lasso(correlation, penalty)[1]
        except FloatingPointError:
            break
        edges = (np.count_nonzero(np.abs(precision) > 1e-8) - d) / 2
        deviance = n * (np.sum(correlation * precision) - np.linalg.slogdet(precision)[1])
        best = min(
            best, (deviance + edges * (np.log(n) + 2 * np.log(d)), precision), key=lambda b: b[0]
        )
    return _graph(best[1], data.columns)
