"""Measure each study design on each base graph, at three sizes. Writes results/designs.csv.

With the argument `costs` it times them instead, and writes results/design_costs.csv.
"""

import sys
import time
import warnings
from pathlib import Path

import pandas as pd
from joblib import Parallel, delayed

import sing_nb as sn

from design_families import BASES, COSTED, DESIGNS, SPECIAL, Study

RESULTS = Path(__file__).with_name("results")
FIRST_SEED = 150_000  # far from any seed that was used while designing the method
DRAWS = {1000: 4, 10_000: 1, 100_000: 1}  # for each base, by the number of rows
TIMED_DRAWS = {(2000, 25): 4, (5000, 100): 2}


def _learn(study: Study) -> sn.Result:
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        return sn.learn_graph(study.data, n_jobs=1, progress=False, **study.keywords)


def score(study: Study) -> dict[str, int]:
    """Counts of the edges and lagged links that `learn_graph` gets right and wrong in one study."""
    result = _learn(study)
    edges = sn.compare(result, study.graph)
    links = set(result.lagged[["source", "target", "lag"]].itertuples(index=False, name=None))
    false = len(edges.false) + len(links - study.lagged)
    return {
        "edges": study.graph.number_of_edges(),
        "edges_found": len(edges.correct),
        "links": len(study.lagged),
        "links_found": len(links & study.lagged),
        "false": false,
        "with_false": int(false > 0),
        "unwarned": int(false > 0 and not result.notes),
    }


def _measure(design: str, base: str, n: int, seed: int) -> dict:
    study = (DESIGNS | SPECIAL)[design](seed, BASES.get(base), n)
    return {"design": design, "base": base, "rows": n} | score(study)


def accuracy() -> pd.DataFrame:
    cases = [(name, base, 1) for name in DESIGNS for base in BASES]
    cases += [(name, "its own", 2) for name in SPECIAL]
    jobs = (
        delayed(_measure)(name, base, n, FIRST_SEED + 100 * place + draw)
        for place, (name, base, times) in enumerate(cases)
        for n, draws in DRAWS.items()
        for draw in range(times * draws)
    )
    scores = pd.DataFrame(Parallel(n_jobs=-1, verbose=1)(jobs))
    groups = scores.groupby(["design", "base", "rows"], sort=False)
    return groups.sum().assign(most_false=groups["false"].max(), tables=groups.size())


def _seconds(n: int, d: int, seed: int) -> dict[str, float]:
    """The processor time of each design on one tree."""
    seconds = {}
    for name, make in COSTED.items():
        study, start = make(seed, n, d), time.process_time()
        _learn(study)
        seconds[name] = time.process_time() - start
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
