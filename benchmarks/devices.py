"""Switch each device of the search off, on a case that it is there for and on the simulators' tables.

Writes results/devices.csv, and needs R. Each run with a device off has the same draws as the run with it on.
"""

from contextlib import nullcontext
from pathlib import Path
from unittest.mock import patch

import networkx as nx
import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.signal import lfilter

import sing_nb as sn
from sing_nb.local import prior, search, tails

import families
import incomplete
from simulators import drawn_tables, learn

RESULTS = Path(__file__).with_name("results")
FIRST_SEED, DRAWS = 50_000, 60
NEVER = 10**9


def _two_effects(link, causes: int = 1) -> families.Family:
    """Two effects of the same causes, which a poor fit would join."""

    def draw(n, seed):
        z = np.random.default_rng(seed).normal(size=(causes + 2, n))
        z[causes:] = link(z[:causes], z[causes:])
        graph = nx.DiGraph((k, causes + effect) for k in range(causes) for effect in (0, 1))
        return pd.DataFrame(z.T).add_prefix("Z"), nx.relabel_nodes(
            nx.moral_graph(graph), "Z{}".format
        )

    return draw


def _two_labels(n, seed):
    """Two numbers that depend on each combination of two labels."""
    rng = np.random.default_rng(seed)
    a, b = rng.integers(5, size=(2, n))
    effects = rng.normal(size=(2, 5, 5))[:, a, b] + rng.normal(size=(2, n))
    data = pd.DataFrame({"a": np.array([*"pqrst"])[a], "b": np.array([*"vwxyz"])[b]})
    return data.assign(c=effects[0], d=effects[1]), nx.Graph(["ab", "ac", "ad", "bc", "bd"])


def _split_chain(n, seed):
    """A chain in which two neighbours are never seen together. Their link is not counted."""
    z = lfilter([1], [1, -0.6], np.random.default_rng(seed).normal(size=(n, 8)))
    z[n // 3 :, 3] = z[: -n // 3, 4] = np.nan
    return pd.DataFrame(z).add_prefix("Z"), nx.Graph(
        (f"Z{k}", f"Z{k + 1}") for k in range(7) if k != 3
    )


CASES = {
    **{name: draw for name, (_, draw) in (families.STANDARD | families.FURTHER).items()},
    **{name: draw for name, (_, draw) in (families.HARD | incomplete.INCOMPLETE).items()},
    "a bent sum": _two_effects(lambda causes, noise: np.abs(causes.sum(axis=0)) + noise, 3),
    "a product": _two_effects(lambda causes, noise: causes.prod(axis=0) + noise, 2),
    "a wave": _two_effects(lambda causes, noise: np.sin(4 * causes) + 0.5 * noise),
    "two labels": _two_labels,
    "a split chain": _split_chain,
}


def _smooth(a, b, rows, expected):
    return tails.smooth_z(a, b, rows)


def _both_sides(graph, columns, model, pair, ask=search.question_about):
    question = ask(graph, columns, model, pair)
    both = {*question.needed}.union(*(graph.neighbours[end] for end in pair)) - {*pair}
    return question._replace(needed=tuple(sorted(both)))


def _starting_kinds(counts):
    return np.broadcast_to(prior.signed_starting_kinds(), counts.shape)


def _as_tested(pairs, posterior):
    return pairs.z


def _equal_weights(prior_odds, counts):
    return np.ones(len(prior_odds))


# Each device has what is replaced, by what, a case that it is there for, and the rows of that case.
DEVICES = {
    "the smaller neighbourhood": ("search.question_about", _both_sides, "hub", 200),
    "suspects": ("search._SUSPECTS", 0, "small star", 100),
    "strata of labels": ("conditioning._ROWS_PER_CELL", NEVER, "two labels", 1500),
    "products of neighbours": ("regression._MOST_PRODUCTS", 0, "a product", 2000),
    "deeper fits": ("regression._DEEPER_EVIDENCE", NEVER, "a wave", 2000),
    "the index": ("regression._ROWS_FOR_AN_INDEX", NEVER, "a bent sum", 4000),
    "the skew of a product": ("tails._MOST_SKEW", 0, "variance grid", 500),
    "tails for rare values": ("pair_test.counted_z", _smooth, "mostly zero", 400),
    "tests within levels": ("conditioning._ROWS_IN_A_LEVEL", NEVER, "label network", 1500),
    "the wide test": ("pair_test._CONTRADICTS", NEVER, "shared causes", 500),
    "other graphs": ("multiplicity._given_other_graphs", _as_tested, "tight chain", 100),
    "chosen neighbours": ("posterior.ROWS_PER_NEIGHBOUR", 0, "tight chain", 20),
    "learned kinds": ("multiplicity.kinds_from", _starting_kinds, "variance grid", 500),
    "learned signs": ("multiplicity.HAS_SIGN", np.zeros((6, 6), bool), "variance grid", 500),
    "the safety factor": ("multiplicity._SAFETY", 1, "small star", 100),
    "learned weights": ("findings.pair_weights", _equal_weights, "triangles", 300),
    "withholding stand-ins": ("findings._PASSED_ON", 0, "a split chain", 1000),
}


def _compared(device: str | None, name: str, data: pd.DataFrame, truth: nx.Graph, control: str):
    """The comparison with the truth when this device, if any, is off."""
    target, replacement, *_ = DEVICES.get(device, (None, None))
    with patch(f"sing_nb.local.{target}", replacement) if device else nullcontext():
        return sn.compare(learn(name, data, control), truth.edges)


def on_its_case(device: str, seed: int) -> dict:
    *_, case, n = DEVICES[device]
    data, truth = CASES[case](n, seed)
    row = {"device": device, "case": f"{case}, {n} rows"}
    for state, off in (("on", None), ("off", device)):
        found = _compared(off, case, data, truth, "fwer")
        row[f"f1 {state}"] = found.f1 if truth.edges else np.nan
        row[f"any false {state}"] = float(bool(found.false))
    return row


def on_a_simulator(name: str, data: pd.DataFrame, graphs: dict) -> pd.DataFrame:
    """What each device adds to F1 and to the share of false edges, at `fdr`."""
    on = _compared(None, name, data, graphs["truth"], "fdr")
    offs = {device: _compared(device, name, data, graphs["truth"], "fdr") for device in DEVICES}
    gains = {device: (on.f1 - off.f1, off.precision - on.precision) for device, off in offs.items()}
    return pd.DataFrame(gains, index=["f1 added", "false share added"]).T.rename_axis("device")


def _seeds(n: int) -> range:
    return range(FIRST_SEED, FIRST_SEED + (5 if n <= 100 else 1) * DRAWS)  # Small tables are noisy.


def main() -> None:
    with Parallel(n_jobs=-1, verbose=1) as parallel:
        cases = [(device, seed) for device, (*_, n) in DEVICES.items() for seed in _seeds(n)]
        rows = pd.DataFrame(parallel(delayed(on_its_case)(*case) for case in cases))
        tables = drawn_tables(1, peers=False, first_seed=FIRST_SEED)
        gains = pd.concat(parallel(delayed(on_a_simulator)(*table) for table in tables))
    means = rows.groupby(["device", "case"], sort=False).mean().join(gains.groupby("device").mean())
    means.round(3).to_csv(RESULTS / "devices.csv")
    print(means.round(3).to_string())


if __name__ == "__main__":
    main()
