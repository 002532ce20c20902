"""Measure F1 and calibration: `python accuracy.py [PART ...]` writes `results/PART.csv`."""

import sys
import warnings
from itertools import chain, product
from pathlib import Path

import networkx as nx
import pandas as pd
from joblib import Parallel, delayed

import sing_nb as sn

from baselines import lasso_cv, lasso_ebic
from families import FURTHER, HARD, STANDARD, independent
from incomplete import INCOMPLETE, NULLS

RESULTS = Path(__file__).with_name("results")
FAMILIES = STANDARD | FURTHER
AWKWARD = INCOMPLETE | HARD
DRAW = {name: draw for name, (_, draw) in (FAMILIES | AWKWARD).items()}
DRAW |= NULLS | {"independent": independent}
FIRST_SEED = 50_000  # far from any seed that was used while designing the method
DRAWS = 20
METHODS = {
    "learn_graph": lambda data: sn.learn_graph(data, categorical=True, progress=False),
    "sing, degree 2": lambda data: sn.sing(data, progress=False),
    "GraphicalLassoCV": lasso_cv,
    "normal scores, EBIC": lasso_ebic,
}


def _run(method, data):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sn.DataWarning)
        try:
            return method(data)
        except (sn.DataError, FloatingPointError):  # a refusal counts as finding nothing
            return nx.empty_graph(data.columns)


def accuracy(family: str, share: float, seed: int) -> list[dict]:
    rows, draw = FAMILIES[family]
    data, truth = draw(int(share * rows), seed)
    return [
        {
            "family": family,
            "rows": share,
            "method": name,
            "f1": sn.compare(_run(method, data), truth).f1,
        }
        for name, method in METHODS.items()
    ]


def judged(family: str, n: int, seed: int) -> dict:
    data, truth = DRAW[family](n, seed)
    found = sn.compare(_run(METHODS["learn_graph"], data), truth)
    return {
        "family": family,
        "n": n,
        "any_false": bool(found.false),
        "f1": found.f1,
        "correct": len(found.correct),
        "edges": truth.number_of_edges(),
    }


def joined(n: int, seed: int) -> dict:
    """The cell data beside a copy of itself with shuffled rows."""
    cells = sn.datasets.cell_signalling()[0][:n]
    copy = cells.sample(frac=1, random_state=seed, ignore_index=True).add_suffix(" copy")
    result = _run(METHODS["learn_graph"], cells.join(copy))
    return {
        "family": "cells and a shuffled copy",
        "n": n,
        "any_false": result.adjacency[:11, 11:].any(),
    }


def real() -> pd.DataFrame:
    cells, consensus = sn.datasets.cell_signalling()
    methods = METHODS | {
        "learn_graph, FDR": lambda data: sn.learn_graph(data, control="fdr"),
        "sing, degree 2, logs": lambda data: sn.sing(data, marginals="log"),
    }
    found = {
        name: sn.compare(_run(method, cells[:853]), consensus) for name, method in methods.items()
    }
    return pd.DataFrame(
        {"method": name, "in the network": len(c.correct), "outside it": len(c.false)}
        for name, c in found.items()
    ).set_index("method")


def _seeds(count: int) -> range:
    return range(FIRST_SEED, FIRST_SEED + count)


def _table(jobs: list) -> pd.DataFrame:
    return pd.DataFrame(Parallel(n_jobs=-1, verbose=1)(jobs))


def beside_the_peers() -> pd.DataFrame:
    cases = product(FAMILIES, (1, 0.25), _seeds(DRAWS))
    rows = Parallel(n_jobs=-1, verbose=1)(delayed(accuracy)(*case) for case in cases)
    scores = pd.DataFrame(chain(*rows)).groupby(["family", "rows", "method"], sort=False)["f1"]
    return scores.agg(["mean", "sem", "size"]).round(4)


def awkward() -> pd.DataFrame:
    jobs = [
        delayed(judged)(family, rows, seed)
        for family, (rows, _) in AWKWARD.items()
        for seed in _seeds(2000 if rows <= 100 else 60)  # small tables are cheap, and noisy
    ]
    groups = _table(jobs).groupby(["family", "n"], sort=False)
    means = groups[["f1", "correct", "edges"]].mean().round(3)
    return means.join(groups["any_false"].agg(tables="size", with_false_edge="sum"))


def calibration() -> pd.DataFrame:
    cases = [(family, n, 500) for family in ("independent", *NULLS) for n in (20, 50, 500, 5000)]
    for family, (rows, _) in FAMILIES.items():
        usual, tenfold = (200, 60) if family in STANDARD else (60, 20)
        cases += [(family, rows, usual), (family, 10 * rows, tenfold)]
    jobs = [delayed(judged)(family, n, s) for family, n, count in cases for s in _seeds(count)]
    jobs += [delayed(joined)(n, s) for n, count in [(853, 100), (7466, 10)] for s in _seeds(count)]
    errors = _table(jobs).groupby(["family", "n"], sort=False)["any_false"]
    return errors.agg(tables="size", with_false_edge="sum")


PARTS = {"real": real, "awkward": awkward, "calibration": calibration, "accuracy": beside_the_peers}


def main() -> None:
    for name in sys.argv[1:] or PARTS:
        PARTS[name]().to_csv(RESULTS / f"{name}.csv")


if __name__ == "__main__":
    main()
