"""Measure F1 and calibration. Writes results/accuracy.csv, calibration.csv and real.csv."""

import warnings
from pathlib import Path

import networkx as nx
import pandas as pd
from joblib import Parallel, delayed

import sing_nb as sn

from baselines import lasso_cv, lasso_ebic
from families import FURTHER, STANDARD, independent

RESULTS = Path(__file__).with_name("results")
FAMILIES = STANDARD | FURTHER
FIRST_SEED = 50_000  # far from any seed that was used while designing the method
DRAWS = 20
METHODS = {
    "learn_graph": lambda data: sn.learn_graph(data, progress=False),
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


def calibration(family: str, n: int, seed: int) -> dict:
    data, truth = (independent if family == "independent" else FAMILIES[family][1])(n, seed)
    found = sn.compare(_run(METHODS["learn_graph"], data), truth)
    return {"family": family, "n": n, "any_false": bool(found.false)}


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
    )


def main() -> None:
    RESULTS.mkdir(exist_ok=True)
    real().to_csv(RESULTS / "real.csv", index=False)

    def seeds(count: int) -> range:
        return range(FIRST_SEED, FIRST_SEED + count)

    parallel = Parallel(n_jobs=-1, verbose=1)
    jobs = [
        delayed(accuracy)(f, share, s)
        for f in FAMILIES
        for share in (1, 0.25)
        for s in seeds(DRAWS)
    ]
    scores = pd.DataFrame([row for rows in parallel(jobs) for row in rows])
    means = scores.groupby(["family", "rows", "method"], sort=False)["f1"].agg(
        ["mean", "sem", "size"]
    )
    means.round(4).to_csv(RESULTS / "accuracy.csv")

    jobs = [delayed(calibration)("independent", n, s) for n in (50, 500, 5000) for s in seeds(500)]
    for family, (rows, _) in FAMILIES.items():
        usual, tenfold = (200, 60) if family in STANDARD else (60, 20)
        jobs += [delayed(calibration)(family, rows, s) for s in seeds(usual)]
        jobs += [delayed(calibration)(family, 10 * rows, s) for s in seeds(tenfold)]
    jobs += [delayed(joined)(n, s) for n, count in [(853, 100), (7466, 10)] for s in seeds(count)]
    errors = pd.DataFrame(parallel(jobs)).groupby(["family", "n"], sort=False)["any_false"]
    errors.agg(tables="size", with_false_edge="sum").to_csv(RESULTS / "calibration.csv")


if __name__ == "__main__":
    main()
