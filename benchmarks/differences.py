"""Measure compare_groups, result.between and bootstrap's intervals. Writes results/differences.csv."""

import warnings
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd

import sing_nb as sn

RESULTS = Path(__file__).with_name("results")
FIRST_SEED = 90_000  # far from any seed that was used while designing the test
DRAWS = 20
LINKS = {
    "linear": lambda p, noise: 0.7 * p + 0.7 * noise,
    "curved": lambda p, noise: np.sqrt(1 + 2 * p**2) + 0.6 * noise,
    "wave": lambda p, noise: np.sin(2 * p) + 0.7 * noise,
    "spread": lambda p, noise: noise * np.sqrt(0.3 + p**2),
}
# The parent and the link of x1, x2, ...; each of the first four children has one of its own.
TREE = [(0, link) for link in LINKS] + list(enumerate(reversed(LINKS), start=1))


def tree(n: int, rng: np.random.Generator, cut: int | None = None) -> pd.DataFrame:
    """Nine variables. The one numbered `cut` has lost the link to its parent."""
    columns = rng.normal(size=(len(TREE) + 1, n))
    for child, (parent, link) in enumerate(TREE, start=1):
        value = LINKS[link](rng.normal(size=n) if child == cut else columns[parent], columns[child])
        columns[child] = (value - value.mean()) / value.std()
    return pd.DataFrame(columns.T).add_prefix("x")


def with_gaps(data: pd.DataFrame, share: float, rng: np.random.Generator) -> pd.DataFrame:
    return data.mask(rng.random(data.shape) < share)


def with_label(n: int, shares: list[float], rng: np.random.Generator) -> pd.DataFrame:
    """A label with these `shares` shifts two variables, by the same amounts in any group."""
    level = rng.choice(3, size=n, p=shares)
    first, second = np.array([[0, 1.5, -1], [1, 0, 0]])[:, level] + rng.normal(size=(2, n))
    return pd.DataFrame({"label": np.array(list("uvw"))[level], "x0": first, "x1": second})


def answers(n: int, shift: float, rng: np.random.Generator) -> pd.DataFrame:
    """Five-point answers from a Gaussian chain. A `shift` makes all of them more agreeing."""
    covariance = 0.5 ** np.abs(np.subtract.outer(range(6), range(6)))
    latent = rng.multivariate_normal(np.full(6, shift), covariance, size=n)
    return pd.DataFrame(np.digitize(latent, [-1.3, -0.5, 0.5, 1.3])).add_prefix("x")


EQUAL = {
    "800 rows each": lambda rng: [tree(800, rng), tree(800, rng)],
    "other units, 80 and 1500 rows": lambda rng: [np.exp(tree(80, rng)), 5 * tree(1500, rng)],
    "a detection limit in one": lambda rng: [tree(600, rng), tree(600, rng).clip(lower=-0.5)],
    "5% and 25% gaps": lambda rng: [with_gaps(tree(600, rng), s, rng) for s in (0.05, 0.25)],
    "other shares of a label": lambda rng: [
        with_label(800, shares, rng) for shares in ([0.3, 0.4, 0.3], [0.75, 0.1, 0.15])
    ],
    "shifted five-point answers": lambda rng: [answers(800, 0, rng), answers(800, 0.6, rng)],
    "four groups of 200": lambda rng: [tree(200, rng) for _ in range(4)],
}


def differences(groups: list[pd.DataFrame]) -> set[tuple[str, str]]:
    data = pd.concat([group.assign(arm=k) for k, group in enumerate(groups)], ignore_index=True)
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        found = sn.compare_groups(data, "arm", categorical=True, progress=False).differences
    return set(zip(found["source"], found["target"], strict=True))


def false_alarm(case: str, seed: int) -> list[float]:
    return [bool(differences(EQUAL[case](np.random.default_rng(seed))))]


def cut_found(link: str, seed: int) -> list[float]:
    """The link of this kind is cut in one group: at the hub, or for odd seeds at a leaf."""
    child = [k for k, (_, kind) in enumerate(TREE, start=1) if kind == link][seed % 2]
    rng = np.random.default_rng(seed)
    found = differences([tree(800, rng), tree(800, rng, cut=child)])
    return [(f"x{TREE[child - 1][0]}", f"x{child}") in found]


def chain(shape: tuple[int, ...], rng: np.random.Generator, curved: bool = False) -> np.ndarray:
    """Six standardized variables along the last axis, each linked with the next."""
    values = rng.normal(size=(*shape, 6))
    for k in range(1, 6):
        link = LINKS["curved" if curved and k % 2 else "linear"]
        value = link(values[..., k - 1], values[..., k])
        values[..., k] = (value - value.mean()) / value.std()
    return values


def diary(
    rng: np.random.Generator,
    people: int,
    rows: int,
    *,
    memory: float = 0.0,
    lagged: float = 0.0,
    curved: bool = False,
) -> pd.DataFrame:
    """Stable levels that form a chain, and equally large fluctuations that link x0 to x3 and so on.

    Each fluctuation keeps a share `memory` of its last value, and x5 takes `lagged` times x0's.
    """
    noise = rng.normal(size=(people, rows + 10, 6))
    noise[..., 3:] = 0.7 * noise[..., :3] + 0.7 * noise[..., 3:]
    for t in range(1, rows + 10):
        noise[:, t] = memory * noise[:, t - 1] + np.sqrt(1 - memory**2) * noise[:, t]
        noise[:, t, 5] += lagged * noise[:, t - 1, 0]
    values = chain((people,), rng, curved)[:, None] + noise[:, 10:]
    person, day = np.divmod(np.arange(people * rows), rows)
    return pd.DataFrame(values.reshape(-1, 6)).add_prefix("x").assign(person=person, day=day)


CHAIN = [(f"x{k}", f"x{k + 1}") for k in range(5)]
DIARIES = {
    "60 people, 30 rows": {"people": 60, "rows": 30},
    "300 people, 4 rows": {"people": 300, "rows": 4},
    "3000 people, 2 rows": {"people": 3000, "rows": 2},
    "3000 people, 3 rows, curved levels": {"people": 3000, "rows": 3, "curved": True},
    "3000 people, 3 steps, memory": {"people": 3000, "rows": 3, "memory": 0.5},
    "3000 people, 4 steps, a lagged link": {
        "people": 3000,
        "rows": 4,
        "memory": 0.3,
        "lagged": 0.4,
    },
}


@cache
def between(case: str, seed: int) -> tuple[float, float, float]:
    """Whether `between` has a false edge, its share of the true ones, and the first for the means."""
    data, is_series = diary(np.random.default_rng(seed), **DIARIES[case]), "memory" in DIARIES[case]
    table, time = (data, "day") if is_series else (data.drop(columns="day"), None)
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        result = sn.learn_graph(table, subject="person", time=time, progress=False)
        means = sn.learn_graph(data.drop(columns="day").groupby("person").mean(), progress=False)
    found = sn.compare(result.between, CHAIN)
    return bool(found.false), found.recall, bool(sn.compare(means, CHAIN).false)


def between_figure(position: int, case: str, seed: int) -> list[float]:
    return [between(case, seed)[position]]


def before_and_after(
    rng: np.random.Generator, people: int, rows: int = 1, *, kept: float = 0.5, change: float = 0.0
) -> pd.DataFrame:
    """The same people twice. A share `kept` of their variance is stable. Afterwards x5 follows x0."""
    values = np.sqrt(kept) * chain((people, 1), rng) + np.sqrt(1 - kept) * chain(
        (2, people, rows), rng
    )
    values[1, ..., 5] += change * values[1, ..., 0]
    phase, person, _ = np.unravel_index(np.arange(2 * people * rows), values.shape[:3])
    table = pd.DataFrame(values.reshape(-1, 6)).add_prefix("x")
    return table.assign(person=person, phase=np.array(["before", "after"])[phase])


PAIRED = {
    "400 people": {"people": 400},
    "400 people, 90% stable": {"people": 400, "kept": 0.9},
    "60 people, 90% stable": {"people": 60, "kept": 0.9},
    "40 people, 20 rows each time": {"people": 40, "rows": 20},
}


def paired(case: str, change: float, seed: int) -> list[float]:
    """Without a change, whether any pair differs. With one, whether the changed pair does."""
    data = before_and_after(np.random.default_rng(seed), change=change, **PAIRED[case])
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        found = sn.compare_groups(data, "phase", subject="person", progress=False).differences
    pairs = set(zip(found["source"], found["target"], strict=True))
    return [("x0", "x5") in pairs if change else bool(pairs)]


def covered(n: int, seed: int) -> list[float]:
    """Whether each interval holds the true strength, which for a Gaussian has a formula."""
    partial_correlations = np.array([0.25, 0.4, 0.5, 0.3])
    precision = np.eye(5) - np.diag(partial_correlations, 1) - np.diag(partial_correlations, -1)
    data = np.random.default_rng(seed).multivariate_normal(np.zeros(5), np.linalg.inv(precision), n)
    edges = sn.bootstrap(data, 20, seed=seed, progress=False).edges.set_index(["source", "target"])
    links = edges.reindex(CHAIN[:4])
    truth = -np.log1p(-(partial_correlations**2)) / 2
    return list(((links["low"] <= truth) & (truth <= links["high"]))[links["low"].notna()])


def main() -> None:
    cases = [
        *(("equal groups: any difference", case, partial(false_alarm, case)) for case in EQUAL),
        *(("one edge cut: found", link, partial(cut_found, link)) for link in LINKS),
        *(("same people: any difference", case, partial(paired, case, 0.0)) for case in PAIRED),
        *(("same people: new edge found", case, partial(paired, case, 0.4)) for case in PAIRED),
        *(
            (f"between subjects: {question}", case, partial(between_figure, position, case))
            for position, question in enumerate(["any false", "found", "any false in the means"])
            for case in DIARIES
        ),
        *(("95% interval: covers", f"{n} rows", partial(covered, n)) for n in (200, 1000)),
    ]
    rows = []
    for question, case, run in cases:
        seeds = range(FIRST_SEED, FIRST_SEED + DRAWS)
        outcomes = np.concatenate([run(seed) for seed in seeds])
        rows.append((question, case, len(outcomes), round(outcomes.mean(), 3)))
    table = pd.DataFrame(rows, columns=["question", "case", "trials", "share"])
    table.to_csv(RESULTS / "differences.csv", index=False)
    print(table.to_string(index=False))


if __name__ == "__main__":
    main()
