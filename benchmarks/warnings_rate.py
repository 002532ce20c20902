"""Measure the warnings and the remedy for compositions. Writes results/warnings.csv.

The kinds of table were used while designing the checks. These seeds were not.
"""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import sing_nb as sn

from compositions import REPORTS, taxa
from troubles import CLEAN, TROUBLED

RESULTS = Path(__file__).with_name("results")
FIRST_SEED = 80_000
CLEAN_DRAWS, TROUBLED_DRAWS, REMEDY_DRAWS = 10, 4, 2
CHAINED = 10
# These notes are true of some clean tables. Any other counts as a false alarm.
PLAIN_FACTS = ("Set aside", "The table has more columns")


def _learn(data, **keywords) -> sn.Result:
    return sn.learn_graph(data, n_jobs=1, progress=False, **keywords)


def _seeds(kind: int, draws: int) -> range:
    return range(FIRST_SEED + 100 * kind, FIRST_SEED + 100 * kind + draws)


def _advice(data: pd.DataFrame) -> list[str]:
    """The warnings about assumptions, without the notes on how the table was read."""
    return [note for note in _learn(data).notes if "so some edges may be false. " in note]


def _row(measure: str, table: str, values: list) -> dict:
    summary = {"draws": len(values), "mean": np.mean(values), "most": float(max(values))}
    return {"measure": measure, "table": table, **summary}


def warning_rates() -> list[dict]:
    rows = []
    for kind, (name, draw) in enumerate(CLEAN.items()):
        notes = [_learn(draw(seed)).notes for seed in _seeds(kind, CLEAN_DRAWS)]
        warned = [not all(note.startswith(PLAIN_FACTS) for note in each) for each in notes]
        rows.append(_row("false alarm", name, warned))
    for kind, (name, (draw, keywords)) in enumerate(TROUBLED.items()):
        notes = [_advice(draw(seed)) for seed in _seeds(kind, TROUBLED_DRAWS)]
        right = [len(n) == len(keywords) and all(k in " ".join(n) for k in keywords) for n in notes]
        rows.append(_row("exactly the right warnings", name, right))
    return rows


def remedy() -> list[dict]:
    rows = []
    for kind, report in enumerate(REPORTS):
        seeds = _seeds(kind, REMEDY_DRAWS)
        for d in (8, 20, 200) if report in ("counts", "shares") else (8, 20):
            tables = [taxa(report, seed, d=d) for seed in seeds[: 1 if d > 20 else None]]
            found = [_learn(table, compositional=True).n_edges for table in tables]
            rows.append(_row(f"edges among {d} independent taxa", report, found))
        without = _learn(taxa(report, seeds[0])).n_edges
        rows.append(_row("edges among 20 independent taxa, no keyword", report, [without]))
        graph = _learn(taxa(report, seeds[0], chained=CHAINED), compositional=True).adjacency
        true = graph.diagonal(1)[: CHAINED - 1].sum()
        rows.append(_row(f"of a chain's {CHAINED - 1} edges, found", report, [true]))
        rows.append(_row("false edges beside the chain", report, [graph.sum() // 2 - true]))
    return rows


def main() -> None:
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        results = pd.DataFrame(warning_rates() + remedy()).round(3)
    results.to_csv(RESULTS / "warnings.csv", index=False)
    print(
        results.groupby("measure", sort=False).agg({"draws": "sum", "mean": "mean", "most": "max"})
    )


if __name__ == "__main__":
    main()
