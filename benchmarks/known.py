"""Measure `learn_graph` on tables with a known graph: `python known.py FOLDER`.

The folder holds `NAME.csv` and `NAME.truth.csv`, which lists the edges under `source,target`.
Writes results/known.csv. Tables of numbers also go to R's huge, which must be installed.
"""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import sing_nb as sn

from speed import timed

RESULTS = Path(__file__).with_name("results")


def average_precision(ranking: pd.DataFrame, truth: set[frozenset]) -> float:
    """The mean, over the true pairs, of the share of true ones among those ranked at least as high."""
    hits = np.array([frozenset(pair) in truth for pair in ranking[["source", "target"]].to_numpy()])
    return float((hits.cumsum() / np.arange(1, len(hits) + 1))[hits].sum() / len(truth))


def huge(data: pd.DataFrame) -> nx.Graph:
    graph = nx.empty_graph(data.columns)
    graph.add_edges_from(data.columns[pair] for pair in timed("huge", data, {})["edges"])
    return graph


def measure(truth_file: Path) -> Iterator[dict]:
    name = truth_file.name.removesuffix(".truth.csv")
    truth = {frozenset(pair) for pair in pd.read_csv(truth_file, dtype=str).to_numpy()}
    data = sn.read_table(truth_file.with_name(f"{name}.csv"))
    graphs = {
        control: sn.learn_graph(data, control=control, categorical=True, progress=False)
        for control in ("fwer", "fdr", "balanced")
    }
    result, ranking = graphs["fwer"], graphs["fwer"].ranking()
    if not result.labels:
        graphs["huge"] = huge(data)
    for method, graph in graphs.items():
        found = sn.compare(graph, [tuple(pair) for pair in truth])
        yield {
            "table": name,
            "kind": "labels" if result.labels else "numeric",
            "rows": result.n_rows,
            "columns": len(result.names),
            "method": method,
            "f1": found.f1,
            "correct": len(found.correct),
            "false": len(found.false),
            "missed": len(found.missed),
            "expected": np.nan if method == "huge" else ranking["probability"].sum(),
            "average_precision": np.nan if method == "huge" else average_precision(ranking, truth),
        }


def main() -> None:
    if not (files := sorted(Path(sys.argv[1]).glob("*.truth.csv"))):
        sys.exit(f"{sys.argv[1]} holds no file named NAME.truth.csv.")
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        table = pd.DataFrame(row for file in files for row in measure(file)).round(3)
    table.to_csv(RESULTS / "known.csv", index=False)
    print(table, table.groupby(["kind", "method"])[["f1", "average_precision"]].mean(), sep="\n")


if __name__ == "__main__":
    main()
