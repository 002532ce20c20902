"""Measure given=, subject=, time= and hidden=. Writes results/designs.csv.

With the argument `costs` it times them instead, and writes results/design_costs.csv.
"""

import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import sing_nb as sn
from sing_nb.data.build import as_table
from sing_nb.diagnosis.diagnose import diagnose

from design_families import COSTED, FAMILIES, NULLS, Study

RESULTS = Path(__file__).with_name("results")
FIRST_SEED = 150_000  # far from any seed that was used while designing the method
DRAWS, NULL_DRAWS, TIMED_DRAWS = 10, 80, {(2000, 25): 8, (5000, 100): 3}


def _learn(study: Study) -> sn.Result:
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        return sn.learn_graph(study.data, n_jobs=1, progress=False, **study.keywords)


def score(study: Study) -> dict:
    """How well `learn_graph` does on one study, with the keywords of its design."""
    result = _learn(study)
    edges = sn.compare(result, study.graph)
    links = set(result.lagged[["source", "target", "lag"]].itertuples(index=False, name=None))
    figures = {"false": len(edges.false) + len(links - study.lagged)}
    figures["silent"] = figures["false"] > 0 and not result.notes
    if study.graph.number_of_edges():
        figures["f1"] = edges.f1
        if study.lagged:
            figures["lagged_f1"] = 2 * len(links & study.lagged) / (len(links) + len(study.lagged))
    if study.keywords.get("hidden") == "auto":
        figures["right_count"] = result.n_hidden == study.n_hidden
    return figures


def accuracy() -> pd.DataFrame:
    cases = [("graph", *family, DRAWS) for family in FAMILIES.items()]
    cases += [("independent", *family, NULL_DRAWS) for family in NULLS.items()]
    scores = pd.DataFrame(
        {"kind": kind, "family": family, **score(make(FIRST_SEED + 100 * place + draw))}
        for place, (kind, family, make, draws) in enumerate(cases)
        for draw in range(draws)
    ).astype({"right_count": float})
    return scores.groupby(["kind", "family"], sort=False).agg(
        tables=("false", "size"),
        f1=("f1", "mean"),
        lagged_f1=("lagged_f1", "mean"),
        right_count=("right_count", "mean"),
        with_false_edge=("false", lambda counts: (counts > 0).sum()),
        without_a_warning=("silent", "sum"),
        false_edges=("false", "mean"),
    )


def _seconds(n: int, d: int, seed: int) -> dict[str, float]:
    """The processor time of each design on one tree, and of the plain run's checks of assumptions."""
    seconds = {}
    for name, make in COSTED.items():
        study, start = make(seed, n, d), time.process_time()
        result = _learn(study)
        seconds[name] = time.process_time() - start
        if not study.keywords:
            table, edges = as_table(study.data), np.array(np.nonzero(np.triu(result.adjacency)))
            start = time.process_time()
            diagnose(table, edges)
            seconds["its checks of assumptions"] = time.process_time() - start
    return seconds


def costs() -> pd.DataFrame:
    _seconds(300, 8, FIRST_SEED)  # the first calls fill caches
    means = {
        f"{n} x {d}": pd.DataFrame(_seconds(n, d, FIRST_SEED + k) for k in range(draws)).mean()
        for (n, d), draws in TIMED_DRAWS.items()
    }
    return pd.DataFrame(means).rename_axis("call")


def main() -> None:
    name, measure = ("design_costs", costs) if "costs" in sys.argv[1:] else ("designs", accuracy)
    measure().round(3).to_csv(RESULTS / f"{name}.csv")


if __name__ == "__main__":
    main()
