"""Tables that need a keyword, and clean tables that only look as if they did.

Each maps a seed to a frame. `TROUBLED` also gives the keywords that the warnings must name, one
for each warning.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from sing_nb import datasets

import families
from compositions import taxa

Draw = Callable[[int], pd.DataFrame]


def _rng(seed: int) -> np.random.Generator:
    return np.random.default_rng([seed, 1])  # apart from the stream that draws the variables


def tree(seed: int, n: int = 600, d: int = 10) -> pd.DataFrame:
    return datasets.mixed_tree(n, d=d, seed=seed)[0]


def chain(seed: int, n: int = 600, d: int = 10, rho: float = 0.6) -> pd.DataFrame:
    z = np.random.default_rng(seed).normal(size=(n, d))
    for k in range(1, d):
        z[:, k] = rho * z[:, k - 1] + np.sqrt(1 - rho**2) * z[:, k]
    return pd.DataFrame(z).add_prefix("v")


def hub(seed: int, link: Callable = np.positive, n: int = 600, d: int = 12) -> pd.DataFrame:
    z = np.random.default_rng(seed).normal(size=(n, d))
    z[:, 1:] += link(z[:, :1])
    return pd.DataFrame(z).add_prefix("v")


def likert(seed: int) -> pd.DataFrame:
    return chain(seed, rho=0.7).apply(np.digitize, bins=[-1.2, -0.4, 0.4, 1.2]) + 1


def count_hub(seed: int) -> pd.DataFrame:
    rng = _rng(seed)
    centre = rng.poisson(rng.lognormal(2.5, 0.7, (600, 1)))
    return pd.DataFrame(np.hstack([centre, rng.poisson(1 + centre, (600, 9))])).add_prefix("v")


def with_age(seed: int) -> pd.DataFrame:
    age = _rng(seed).integers(20, 70, 600)
    return (chain(seed) + np.c_[np.cos(age / 8)] * (np.arange(10) % 2)).assign(age=age)


def words(codes: np.ndarray) -> list[str]:
    return [f"k{code}x" for code in codes]


def with_text(frame: pd.DataFrame, seed: int) -> pd.DataFrame:
    """The frame beside text, an identifier and dates, none of which matter."""
    rng, n = _rng(seed), len(frame)
    return frame.assign(
        colour=words(rng.geometric(0.4, n)),
        person=words(rng.integers(n // 4, size=n)),
        date=pd.date_range("2020", periods=n),
    )


def with_gaps(frame: pd.DataFrame, seed: int) -> pd.DataFrame:
    return frame.mask(_rng(seed + 1).random(frame.shape) < 0.15)


def shuffled(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.sample(frac=1, random_state=0, ignore_index=True)


def by_first(frame: pd.DataFrame, keys: int = 1) -> pd.DataFrame:
    return frame.sort_values(list(frame.columns[:keys]), ignore_index=True)


def factorial(seed: int) -> pd.DataFrame:
    """Every dose at every temperature, in order, with effects that add up."""
    dose, heat = np.divmod(np.arange(600), 20)
    return (chain(seed) + np.c_[np.sqrt(dose) + heat / 8] * (np.arange(10) % 2)).assign(
        dose=dose, heat=heat
    )


CLEAN: dict[str, Draw] = {
    "mixed tree": tree,
    "few rows": lambda s: chain(s, n=60),
    "more columns than rows": lambda s: chain(s, n=40, d=50),
    "sorted by a column": lambda s: by_first(tree(s)),
    "sorted, with a row number": lambda s: by_first(chain(s, rho=0.9)).reset_index(),
    "answers sorted by three columns": lambda s: by_first(likert(s), 3),
    "hub": hub,
    "curved hub": lambda s: hub(s, np.square),
    "sorted by its hub": lambda s: by_first(hub(s, np.square)),
    "hub with gaps": lambda s: with_gaps(hub(s), s),
    "tight chain": lambda s: chain(s, rho=0.95),
    "tight chain with gaps": lambda s: with_gaps(chain(s, rho=0.9), s),
    "colliders": lambda s: families.colliders(600, s)[0],
    "answers from 1 to 5": likert,
    "counts around a hub": count_hub,
    "age in years": with_age,
    "a full factorial design": factorial,
    "independent hours": lambda s: chain(s).assign(
        day=np.arange(600) // 24, hour=np.arange(600) % 24
    ),
    "answers sorted by all columns": lambda s: by_first(likert(s), 10),
    "ranks": lambda s: chain(s, rho=0.8).rank(),
    "irrelevant text and dates": lambda s: with_text(families.independent(600, s)[0], s),
}


def grouped(
    seed: int, name: str, count: int, *, text: bool = True, n: int = 600, shift: float = 0.7
) -> pd.DataFrame:
    """A tree whose rows come in `count` blocks of unequal sizes, each with its own means."""
    rng, frame = _rng(seed), tree(seed, n)
    codes = np.sort(rng.choice(count, n, p=rng.dirichlet(np.full(count, 4))))
    means = shift * (rng.normal(size=(count, frame.shape[1])) + rng.normal(size=(count, 1)))
    return (frame + means[codes]).assign(**{name: words(codes) if text else 100 + codes})


def spread_by_batch(seed: int) -> pd.DataFrame:
    codes = _rng(seed).integers(3, size=600)
    return chain(seed).mul(1.6**codes, axis=0).assign(kit=words(codes))


def series(seed: int, keep: float = 0.6, n: int = 600) -> pd.DataFrame:
    return tree(seed, n).apply(lambda shocks: lfilter([1], [1, -keep], shocks))


def diary(seed: int) -> pd.DataFrame:
    """Thirty people on twenty days, with skipped days and gaps, in no order."""
    person, day = np.divmod(np.arange(600), 20)
    frame = with_gaps(series(seed, 0.5) + _rng(seed).normal(size=(30, 10))[person], seed)
    return frame.assign(person=person, day=day).sample(frac=0.85, random_state=seed)


def hourly_log(seed: int) -> pd.DataFrame:
    hours = pd.date_range("2024-01-20", periods=600, freq="h")
    return series(seed).assign(hour=hours.hour, day=hours.day, month=hours.month)


def stations(seed: int) -> pd.DataFrame:
    """Three series side by side in time, sorted by their date."""
    station, day = np.divmod(np.arange(600), 200)
    frame = series(seed).assign(station=words(station), date=np.datetime64("2024-01-01") + day)
    return frame.sort_values("date", ignore_index=True)


def factor(seed: int, n: int = 600, d: int = 15, signs: bool = False) -> pd.DataFrame:
    rng = _rng(seed)
    loadings = rng.uniform(0.5, 1.1, d) * (rng.choice([-1, 1], d) if signs else 1)
    return tree(seed, n, d) + rng.normal(size=(n, 1)) * loadings


TROUBLED: dict[str, tuple[Draw, list[str]]] = {
    "batches": (lambda s: grouped(s, "kit", 6), ["given=['kit']"]),
    "batches that differ in spread": (spread_by_batch, ["given=['kit']"]),
    "a yes/no column": (lambda s: shuffled(grouped(s, "smoker", 2)), ["categorical=['smoker']"]),
    "people in blocks": (lambda s: grouped(s, "who", 40), ["subject='who'"]),
    "numbered people, shuffled": (
        lambda s: shuffled(grouped(s, "who", 40, text=False)),
        ["subject='who'"],
    ),
    "numbered people, three rows each": (
        lambda s: shuffled(grouped(s, "who", 200, text=False)),
        ["subject='who'"],
    ),
    "series": (series, ["time=True"]),
    "weak series": (lambda s: series(s, 0.25), ["time=True"]),
    "random walks": (lambda s: series(s, 1), ["time=True"]),
    "shuffled dates": (
        lambda s: shuffled(series(s).assign(when=pd.bdate_range("2020", periods=600))),
        ["time='when'"],
    ),
    "shuffled steps": (lambda s: shuffled(series(s).assign(k=range(600))), ["time='k'"]),
    "diary": (diary, ["subject='person'", "time='day'"]),
    "month, day and hour": (hourly_log, ["time=['month', 'day', 'hour']"]),
    "three stations": (stations, ["time='date' (--time date) with subject='station'"]),
    "factor": (factor, ["hidden='auto'"]),
    "factor with mixed signs and gaps": (
        lambda s: with_gaps(factor(s, signs=True), s),
        ["hidden='auto'"],
    ),
    "factor behind 8 columns": (lambda s: factor(s, d=8), ["hidden='auto'"]),
    **{
        report: (lambda s, report=report: taxa(report, s), ["compositional=True"])
        for report in ["counts", "shallow counts", "shares", "rounded percentages", "log-ratios"]
    },
}
