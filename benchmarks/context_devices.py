"""Switch off each device of given=, subject= and time= in turn. Writes results/context_devices.csv.

Each device is measured on the designs that it was made for. Further arguments choose devices by a
part of their names, and print the figures instead of writing them.
"""

import sys
from contextlib import ExitStack
from dataclasses import replace
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from sing_nb.context import series, state

import design_families as families
from design_families import BASES, DESIGNS, SPECIAL, Study
from designs import score

RESULTS = Path(__file__).with_name("results")
FIRST_SEED = 160_000


def _unchanged(cleared, *_):
    return cleared


def _skew_by_age(seed: int, _, n: int) -> Study:
    """Independent columns that are skewed upwards in the young, and downwards in the old."""
    rng = np.random.default_rng(seed)
    age = rng.uniform(-1, 1, (n, 1))
    values = np.where(age > 0, -1, 1) * (rng.exponential(size=(n, 5)) - 1)
    data, graph, _ = BASES["independent"](n, 5, seed)
    data[:] = values
    return Study(data.assign(age=age), {"given": ["age"]}, graph)


def _site_codes(seed: int, base, n: int) -> Study:
    study = families.batches(seed, base, n, d=10, count=30)
    return replace(study, data=study.data.assign(batch=study.data["batch"].str[1:].astype(int)))


def _distorted_batches(seed: int, base, n: int) -> Study:
    """Half of the batches read each column on an exponential scale."""
    data, graph, rng = base(n, 10, seed)
    batch = rng.integers(6, size=n)
    data = data.mask(rng.uniform(size=(6, 10))[batch] < 0.5, np.exp(data.clip(-4, 4)) - 1)
    return Study(data.assign(batch=batch), {"given": ["batch"]}, graph)


def _spread_by_person(seed: int, base, n: int) -> Study:
    data, graph, rng = base(n, 10, seed)
    person = np.arange(n) // 50
    data *= np.exp(0.5 * rng.normal(size=(n // 50, 10)))[person]
    return Study(data.assign(person=person), {"subject": "person"}, graph)


def _two_labels(seed: int, base, n: int) -> Study:
    """Each combination of a sex and an arm is a batch."""
    study = families.batches(seed, base, n, d=10, count=12)
    arm, sex = np.divmod(study.data.pop("batch").str[1:].astype(int), 2)
    return Study(study.data.assign(arm=arm, sex=sex), {"given": ["arm", "sex"]}, study.graph)


def _few_ratings(seed: int, base, n: int) -> Study:
    """Each rater scores only six rows."""
    study = families.people(seed, base, n // 20, 20, d=10)
    rater = [f"r{k // 6}" for k in np.random.default_rng(seed).permutation(n)]
    return Study(study.data.assign(rater=rater), study.keywords | {"given": ["rater"]}, study.graph)


def _slow_series(seed: int, base, n: int) -> Study:
    return families.series(seed, base, n, 8, (0.9, 0.97), n_links=0)


def _slow_within(seed: int, base, n: int) -> Study:
    """A panel that is analysed without time=."""
    study = families.panel(seed, base, n // 40, 40, kept=(0.7, 0.9), n_links=0)
    return Study(study.data.drop(columns="day"), {"subject": "person"}, study.graph)


def _second_lag(seed: int, base, n: int) -> Study:
    """Four slow sources each move one other column two steps later."""
    study = families.series(seed, base, n + 2, 8, (0.9, 0.9), n_links=0)
    data, names = study.data, list(study.graph)
    for source, target in zip(names[:4], names[4:], strict=True):
        noise = data[target] - 0.9 * data[target].shift()
        data[target] = noise + 0.2 * data[source].shift(2)
    links = {(source, target, 2) for source, target in zip(names[:4], names[4:], strict=True)}
    links |= {(name, name, 1) for name in names[:4]}
    return Study(data.iloc[2:], {"time": "step", "lags": 2}, study.graph, links)


def _wild_market(seed: int, base, n: int) -> Study:
    """Independent returns whose common volatility changes slowly."""
    data, graph, rng = base(n, 8, seed)
    wildness = pd.Series(rng.normal(size=n)).ewm(alpha=0.02, adjust=False).mean()
    own = {(name, name, 1) for name in data}
    return Study(data.mul(np.exp(5 * wildness), axis=0), {"time": True}, graph, own)


def _sample_without_spent(cleared, clusters=None, sample=state.Cleared.sample):
    return replace(sample(cleared, clusters), spent=0.0)


def _own_memory(values, common, *rest, recalled=series._recalled):
    return recalled(values, common[:0], *rest)


_EVERY = (
    DESIGNS
    | SPECIAL
    | {
        "skew changes with age": _skew_by_age,
        "30 sites under number codes": _site_codes,
        "distorted batches": _distorted_batches,
        "people of unequal spread": _spread_by_person,
        "two labels that interact": _two_labels,
        "raters of six rows": _few_ratings,
        "slow series": _slow_series,
        "links at the second lag": _second_lag,
        "slow rows within people": _slow_within,
        "a wild market": _wild_market,
    }
)
_CURVED, _NONE, _RING, _SKEWED = "curved tree", "independent", "Gaussian ring", "skewed tree"

# For each device: what stands in for it, and the design, base, rows and tables of its trial.
DEVICES = {
    "ranks within large blocks": (
        {"context.covariates._RANKED_FROM": np.inf},
        ("distorted batches", _CURVED, 4000, 3),
    ),
    "each block's own spread": (
        {"context.covariates._shrunk_spread": lambda sizes, _: (np.ones(len(sizes)), 0.0)},
        ("people of unequal spread", _SKEWED, 4000, 3),
    ),
    "numbers that are codes": (
        {"context.covariates._acts_as_label": lambda *_: False},
        ("30 sites under number codes", _NONE, 1000, 3),
    ),
    "combinations of labels": (
        {"context.covariates._ROWS_PER_BLOCK": np.inf},
        ("two labels that interact", _CURVED, 2000, 3),
    ),
    "crossed labels": (
        {"context.covariates._without_crossed": _unchanged},
        ("people and raters", _NONE, 1000, 3),
    ),
    "a row spent for each coefficient": (
        {"context.state.Cleared.sample": _sample_without_spent},
        ("raters of six rows", _NONE, 480, 40),
    ),
    "own slopes": (
        {"context.covariates.without_own_slopes": _unchanged},
        ("people with own slopes", _NONE, 2000, 3),
    ),
    "side columns where the shape changes": (
        {"context.state._shape_follows": lambda *_: False},
        ("skew changes with age", _NONE, 2000, 3),
    ),
    "measured value or residual": (
        {"pipeline.choose_versions": _unchanged},
        ("people, passed on", _NONE, 3000, 3),
    ),
    "clustered standard errors": (
        {"context.uncertainty._FEWEST_CLUSTERS": np.inf},
        ("slow rows within people", _NONE, 1000, 3),
    ),
    "allowance for estimated levels": (
        {"context.uncertainty._EXTRAPOLATION": 0},
        ("people and raters", _CURVED, 8000, 4),
    ),
    "trends": (
        {"pipeline.without_trends": _unchanged},
        ("trends", _NONE, 200, 10),
    ),
    "own trends": (
        {"context.series.without_own_slopes": _unchanged},
        ("panel with own trends", _NONE, 2000, 2),
    ),
    "time of day": (
        {"pipeline.without_time_of_day": _unchanged},
        ("prompts at random times", _NONE, 2000, 2),
    ),
    "cycles": (
        {"pipeline.without_cycles": _unchanged},
        ("cycles", _NONE, 1000, 2),
    ),
    "long memory": (
        {"context.lags.long_memory": lambda *_: []},
        ("noisy sensors", _NONE, 1000, 8),
    ),
    "memory of the common spread": (
        {"context.series._recalled": _own_memory},
        ("a wild market", _NONE, 1000, 4),
    ),
    "marking down slow series": (
        {"context.lags._slowness": lambda *_: 1.0},
        ("slow series", _NONE, 200, 40),
    ),
    "other lags of the source": (
        {"context.lags._against_other_lags": _unchanged},
        ("links at the second lag", _NONE, 150, 20),
    ),
    "instruments for lagged links": (
        {"context.lags._retested": _unchanged},
        ("panel of 8 steps", _RING, 4000, 2),
    ),
    "unbiased innovations": (
        {"context.lags._unbiased": _unchanged},
        ("panel of 3 steps", _SKEWED, 6000, 2),
    ),
    "allowance for lagged slopes": (
        {"context.lags._STANDARD_ERRORS": 0},
        ("panel of 3 steps", _SKEWED, 6000, 2),
    ),
}


@cache
def _trial(design: str, base: str, rows: int, tables: int, without: str | None) -> dict[str, int]:
    with ExitStack() as stack:
        for target, stand_in in DEVICES[without][0].items() if without else ():
            stack.enter_context(patch(f"sing_nb.{target}", stand_in))
        studies = (_EVERY[design](FIRST_SEED + k, BASES[base], rows) for k in range(tables))
        totals = pd.DataFrame(map(score, studies)).sum()
    found = totals["edges_found"] + totals["links_found"]
    return {"false": totals["false"], "missed": totals["edges"] + totals["links"] - found}


def main() -> None:
    rows, parts = [], sys.argv[1:]
    for device, (_, trial) in DEVICES.items():
        if not parts or any(part in device for part in parts):
            on, off = _trial(*trial, None), _trial(*trial, device)
            rows.append(
                {"device": device}
                | dict(zip(["design", "base", "rows", "tables"], trial, strict=True))
                | {f"{name} with": count for name, count in on.items()}
                | {f"{name} without": count for name, count in off.items()}
            )
    if parts:
        print(pd.DataFrame(rows).to_string(index=False))
    else:
        pd.DataFrame(rows).to_csv(RESULTS / "context_devices.csv", index=False)


if __name__ == "__main__":
    main()
