"""Measure `learn_graph` beside R's huge and qgraph, on the tables that simulators.R draws.

Writes results/simulators.csv, and results/probabilities.csv, which also covers our own families.
"""

import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import sing_nb as sn

import families

HERE = Path(__file__).parent
FIRST_SEED, DRAWS = 70_000, 3  # No seed from here on was used while designing the method.
CONTROLS = ("fwer", "fdr", "balanced")
BINS = np.linspace(0.1, 1, 6)
Graphs = dict[str, nx.Graph]


def drawn_tables(
    draws: int, *, peers: bool, first_seed: int = FIRST_SEED
) -> Iterator[tuple[str, pd.DataFrame, Graphs]]:
    """Each table's name, which is `KIND_SETTING_SEED`, its rows, and its true and found graphs."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["Rscript", HERE / "simulators.R", folder, str(first_seed), str(draws)]
        subprocess.run(command + ["peers"] * peers, check=True, timeout=1800 * draws)
        for name, links in pd.read_csv(Path(folder, "links.csv")).groupby("table", sort=False):
            data = pd.read_csv(Path(folder, f"{name}.csv"))
            graphs = {method: nx.empty_graph(data.columns) for method in links["method"]}
            for link in links.dropna().itertuples():
                graphs[link.method].add_edge(f"V{link.source:.0f}", f"V{link.target:.0f}")
            yield name, data, graphs


def learn(name: str, data: pd.DataFrame, control: str) -> sn.Result:
    keywords = {"compositional": name.startswith("taxa"), "categorical": True, "progress": False}
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        return sn.learn_graph(data, control=control, **keywords)


def likely_pairs(source: str, result: sn.Result, truth: nx.Graph) -> pd.DataFrame:
    pairs = result.ranking().query(f"probability > {BINS[0]}")
    is_true = [truth.has_edge(*pair) for pair in zip(pairs["source"], pairs["target"], strict=True)]
    return pd.DataFrame({"source": source, "probability": pairs["probability"], "true": is_true})


def on_a_table(name: str, data: pd.DataFrame, graphs: Graphs) -> tuple[pd.DataFrame, pd.DataFrame]:
    (kind, setting, _), truth = name.split("_"), graphs.pop("truth")
    results = {control: learn(name, data, control) for control in CONTROLS}
    found = {method: sn.compare(graph, truth) for method, graph in (results | graphs).items()}
    scores = pd.DataFrame(
        {"kind": kind, "setting": setting, "method": method, "f1": each.f1}
        | {"false_share": 1 - each.precision, "any_false": bool(each.false)}
        for method, each in found.items()
    )
    return scores, likely_pairs(kind, results["fwer"], truth)


def on_a_family(family: str, seed: int) -> pd.DataFrame:
    """With an eighth of the usual rows, so that some pairs are in doubt."""
    n, draw = (families.STANDARD | families.FURTHER)[family]
    data, truth = draw(n // 8, seed)
    return likely_pairs("our families", learn(family, data, "fwer"), truth)


def main() -> None:
    tables = (delayed(on_a_table)(*table) for table in drawn_tables(DRAWS, peers=True))
    scores, pairs = zip(*Parallel(n_jobs=-1, verbose=1)(tables), strict=True)
    groups = pd.concat(scores).groupby(["kind", "setting", "method"], sort=False)
    groups.mean().assign(tables=groups.size()).round(4).to_csv(HERE / "results" / "simulators.csv")

    cases = product(families.STANDARD | families.FURTHER, range(FIRST_SEED, FIRST_SEED + 20))
    pairs = pd.concat([*pairs, *Parallel(n_jobs=-1)(delayed(on_a_family)(*case) for case in cases)])
    pairs["bin"] = pd.cut(pairs["probability"], BINS, labels=False)
    groups = pairs.groupby(["source", "bin"])
    shares = groups.mean().assign(pairs=groups.size()).round(4)
    shares.to_csv(HERE / "results" / "probabilities.csv")


if __name__ == "__main__":
    main()
