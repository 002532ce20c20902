"""Graphs behind a hidden cause, or behind the totals of a composition."""

from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd

import sing_nb as sn

Base = Callable[[int, int, np.random.Generator], tuple[np.ndarray, nx.Graph]]
Design = Callable[[np.ndarray, np.random.Generator], tuple[pd.DataFrame, dict]]


def _chain(n, d, rng, noise):
    values = noise(rng, (d, n))
    for k in range(1, d):
        values[k] += 0.55 * values[k - 1]
    return values.T, nx.path_graph(d)


def _cycles(n, d, rng):
    """A Gaussian graph in which each column has three neighbours, with links of either sign."""
    graph = nx.random_regular_graph(3, d, seed=int(rng.integers(2**31)))
    precision = np.eye(d)
    for i, j in graph.edges:
        precision[i, j] = precision[j, i] = rng.uniform(0.22, 0.31) * rng.choice([-1, -1, 1])
    return np.linalg.solve(np.linalg.cholesky(precision).T, rng.normal(size=(d, n))).T, graph


def _tree(n, d, rng):
    data, graph = sn.datasets.mixed_tree(n, d=d, seed=int(rng.integers(2**31)))
    return data.to_numpy(), nx.relabel_nodes(graph, {name: k for k, name in enumerate(data)})


def _hubs(n, d, rng):
    """Every fifth column drives the next four, two of them through its magnitude."""
    values, graph = rng.normal(size=(d, n)), nx.empty_graph(d)
    for k in range(d):
        if k % 5:
            hub = k - k % 5
            values[k] += 1.2 * np.abs(values[hub]) if k % 2 else 0.8 * values[hub]
            graph.add_edge(hub, k)
    return values.T, graph


BASES: dict[str, Base] = {
    "Gaussian cycles": _cycles,
    "skewed chain": partial(_chain, noise=lambda rng, size: rng.gamma(1.5, size=size)),
    "heavy-tailed chain": partial(_chain, noise=lambda rng, size: rng.standard_t(4, size)),
    "curved tree": _tree,
    "curved hubs": _hubs,
}


def _frame(values: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(values).add_prefix("x")


def _causes(values, rng, count):
    """The first cause raises every column, and further ones have loadings of either sign."""
    loadings = rng.uniform(0.5, 1.1, (count, values.shape[1]))
    loadings[1:] *= rng.choice([-1, 1], loadings[1:].shape)
    return _frame(values + rng.normal(size=(len(values), count)) @ loadings), {"hidden": "auto"}


def _reads(values, rng):
    amounts = np.exp(0.7 * values.clip(-5, 5) + rng.normal(0, 0.6, values.shape[1]))
    depth = rng.lognormal(10.5, 0.7, len(values)).astype(int)
    return rng.multinomial(depth, amounts / amounts.sum(axis=1, keepdims=True))


def _counts(values, rng):
    return _frame(_reads(values, rng)), {"compositional": True}


def _two_wholes(values, rng):
    frame = _frame(np.hstack([_reads(half, rng) for half in np.array_split(values, 2, axis=1)]))
    return frame, {"compositional": [list(half) for half in np.array_split(frame.columns, 2)]}


def _in_batches_by_age(values, rng, design):
    """The design, on columns that a batch and an age have moved first."""
    (n, d), batch = values.shape, rng.integers(8, size=len(values))
    age = rng.uniform(-1.5, 1.5, n)
    moved = values + rng.normal(0, 0.6, (8, d))[batch] + np.outer(age, rng.normal(0, 0.5, d))
    frame, keywords = design(moved, rng)
    frame = frame.assign(age=age, batch=[f"b{k}" for k in batch])
    return frame, keywords | {"given": ["age", "batch"]}


def _with_gaps(values, rng):
    frame, keywords = _causes(values, rng, 1)
    return frame.mask(rng.random(frame.shape) < 0.1), keywords


DESIGNS: dict[str, Design] = {
    "one cause": partial(_causes, count=1),
    "two causes": partial(_causes, count=2),
    "one cause, gaps": _with_gaps,
    "one cause, age and batch": partial(_in_batches_by_age, design=partial(_causes, count=1)),
    "counts": _counts,
    "two wholes": _two_wholes,
    "counts, age and batch": partial(_in_batches_by_age, design=_counts),
}


def study(design: str, base: str, n: int, d: int = 24, seed: int = 0):
    """A table, its true graph, and the keywords to pass."""
    rng = np.random.default_rng([seed, n, d])
    values, graph = BASES[base](n, d, rng)
    frame, keywords = DESIGNS[design]((values - values.mean(axis=0)) / values.std(axis=0), rng)
    return frame, nx.relabel_nodes(graph, lambda k: f"x{k}"), keywords
