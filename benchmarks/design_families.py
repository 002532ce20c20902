"""Studies whose rows are not independent samples. Each maps a seed to a table and its answer."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import networkx as nx
import numpy as np
import pandas as pd

from sing_nb import datasets

Link = tuple[str, str, int]  # source, target, lag


@dataclass(frozen=True)
class Study:
    """A table, the keywords that describe its design, and what they should find."""

    data: pd.DataFrame
    keywords: dict
    graph: nx.Graph
    lagged: set[Link] = field(default_factory=set)
    n_hidden: int = 0


def _tree(n: int, d: int, seed: int) -> tuple[pd.DataFrame, nx.Graph, np.random.Generator]:
    return *datasets.mixed_tree(n, d, seed=seed, shuffle=True), np.random.default_rng([seed, 1])


def _noise(n: int, d: int, seed: int) -> tuple[pd.DataFrame, nx.Graph, np.random.Generator]:
    """Independent columns: normal, heavy-tailed and skewed in turn."""
    rng = np.random.default_rng([seed, 2])
    values = rng.normal(size=(n, d))
    values[:, 1::3] = rng.standard_t(4, values[:, 1::3].shape) / np.sqrt(2)
    values[:, 2::3] = rng.exponential(size=values[:, 2::3].shape) - 1
    data = pd.DataFrame(values).add_prefix("Z")
    return data, nx.empty_graph(data.columns), rng


def _chain(n: int, d: int, seed: int) -> tuple[pd.DataFrame, nx.Graph, np.random.Generator]:
    """A Gaussian chain, weak enough that rounding a variable lets little pass through it."""
    rng = np.random.default_rng([seed, 3])
    values = rng.normal(size=(n, d))
    for k in range(1, d):
        values[:, k] = 0.4 * values[:, k - 1] + np.sqrt(1 - 0.4**2) * values[:, k]
    data = pd.DataFrame(values).add_prefix("Z")
    return data, nx.path_graph(data.columns), rng


def _ring(n: int, d: int, seed: int) -> tuple[pd.DataFrame, nx.Graph, np.random.Generator]:
    """A Gaussian graph full of triangles: a ring whose variables reach two places on each side."""
    rng, names = np.random.default_rng([seed, 8]), [f"Z{k}" for k in range(d)]
    graph = nx.relabel_nodes(nx.circulant_graph(d, [1, 2]), dict(enumerate(names)))
    weights = np.triu(nx.to_numpy_array(graph, names) * rng.choice([-0.23, 0.23], (d, d)))
    values = rng.multivariate_normal(np.zeros(d), np.linalg.inv(np.eye(d) - weights - weights.T), n)
    return pd.DataFrame(values / values.std(axis=0), columns=names), graph, rng


def _skewed(n: int, d: int, seed: int) -> tuple[pd.DataFrame, nx.Graph, np.random.Generator]:
    """A binary tree of straight links, with heavy-tailed and skewed noise."""
    data, graph, rng = _noise(n, d, seed)
    for k in range(1, d):
        graph.add_edge(parent := f"Z{(k - 1) // 2}", f"Z{k}")
        data[f"Z{k}"] = 0.55 * data[parent] + 0.85 * data[f"Z{k}"]
    return data, graph, rng


def coarsened(study: Study) -> Study:
    """The study with its variables as five-point answers, yes or no, and counts, in turn."""
    data = study.data.copy()
    for k, name in enumerate(sorted(study.graph)):
        z = (data[name] - data[name].mean()) / data[name].std()
        forms = [np.clip(np.round(1.2 * z + 3), 1, 5), 1.0 * (z > 0.4), np.floor(np.exp(0.7 * z))]
        data[name] = forms[k % 3].where(z.notna())
    return replace(study, data=data)


def with_gaps(study: Study, seed: int, share: float = 0.1) -> Study:
    """The study with a share of its variables' cells missing."""
    data, names = study.data.copy(), sorted(study.graph)
    lost = np.random.default_rng([seed, 4]).uniform(size=data[names].shape) < share
    data[names] = data[names].mask(lost)
    return replace(study, data=data)


def batches(seed: int, base=_tree, n: int = 1500, d: int = 20, count: int = 6) -> Study:
    """Each batch scales and shifts each column."""
    data, graph, rng = base(n, d, seed)
    batch, (scale, shift) = rng.integers(count, size=n), rng.normal(size=(2, count, d))
    data = data * np.exp(0.25 * scale[batch]) + shift[batch]
    return Study(data.assign(batch=[f"b{k}" for k in batch]), {"given": ["batch"]}, graph)


def covariates(seed: int, base=_tree, n: int = 1500, d: int = 15) -> Study:
    """Age bends each column's location and spread. Sites shift it, and recruit different ages."""
    data, graph, rng = base(n, d, seed)
    site = rng.integers(4, size=n)
    age = (rng.uniform(-1.5, 1.5, n) + 0.3 * (site - 1.5))[:, None]
    slope, bend, wave, spread = rng.normal(size=(4, d))
    location = 0.6 * slope * age + 0.5 * bend * age**2 + 0.5 * wave * np.sin(3 * age)
    data = data * np.exp(0.25 * spread * age) + location + 0.6 * rng.normal(size=(4, d))[site]
    data = data.assign(age=np.round(50 + 15 * age[:, 0]), site=[f"s{k}" for k in site])
    return Study(data, {"given": ["age", "site"]}, graph)


def slopes(seed: int, base=_tree, n: int = 1500, d: int = 10) -> Study:
    """Age acts on each column with another slope at each site."""
    data, graph, rng = base(n, d, seed)
    site, age = rng.integers(3, size=n), rng.normal(size=n)
    data = data + age[:, None] * rng.normal(size=(3, d))[site]
    return Study(data.assign(age=age, site=site), {"given": ["age", "site"]}, graph)


def _person_means(count: int, d: int, rng: np.random.Generator) -> np.ndarray:
    return 0.7 * rng.normal(size=(count, d)) + 0.7 * rng.normal(size=(count, 1))


def people(seed: int, base=_tree, count: int = 50, rows: int = 30, d: int = 15) -> Study:
    """Each person has their own mean in each column, and a part of it is common to all columns."""
    data, graph, rng = base(count * rows, d, seed)
    person = np.repeat(np.arange(count), rows)
    data = data + _person_means(count, d, rng)[person]
    return Study(data.assign(person=person), {"subject": "person"}, graph)


def unequal_people(seed: int, base=_tree, n: int = 1500, d: int = 15) -> Study:
    """People with very unequal numbers of rows, in any order, who differ in spread too."""
    data, graph, rng = base(n, d, seed)
    person = rng.choice(80, n, p=rng.dirichlet(np.ones(80)))
    spread = np.exp(0.3 * rng.normal(size=(80, 1)) + 0.15 * rng.normal(size=(80, d)))
    data = data * spread[person] + _person_means(80, d, rng)[person]
    return Study(data.assign(person=[f"p{k}" for k in person]), {"subject": "person"}, graph)


def crossed(seed: int, base=_tree, n: int = 1500, d: int = 15) -> Study:
    """People are scored by many raters. Each rater has a bias in each column, and a common one."""
    study, rng = people(seed, base, n // 20, 20, d), np.random.default_rng([seed, 5])
    rater = rng.integers(n // 30, size=len(study.data))
    study.data.iloc[:, :d] += _person_means(n // 30, d, rng)[rater]
    data = study.data.assign(rater=[f"r{k}" for k in rater])
    return Study(data, {"subject": "person", "given": ["rater"]}, study.graph)


def own_slopes(seed: int, base=_tree, n: int = 1500, d: int = 15) -> Study:
    """Stress moves all of a person's columns, more in some people than in others."""
    study, rng = people(seed, base, n // 40, 40, d), np.random.default_rng([seed, 5])
    stress = rng.normal(size=(len(study.data), 1))
    study.data.iloc[:, :d] += (
        stress * (0.5 + 0.5 * _person_means(n // 40, d, rng))[study.data["person"]]
    )
    return Study(
        study.data.assign(stress=stress), study.keywords | {"given": ["stress"]}, study.graph
    )


def own_links(seed: int, base=_tree, n: int = 1500, d: int = 15) -> Study:
    """Two more columns follow the first in some people and oppose it in others, by chance."""
    study, rng = people(seed, base, n // 40, 40, d), np.random.default_rng([seed, 5])
    data, graph = study.data.copy(), study.graph.copy()
    first = data.iloc[:, 0] - data.iloc[:, 0].groupby(data["person"]).transform("mean")
    for name in ("A", "B"):
        slopes = 0.3 * rng.normal(size=n // 40)[data["person"]]
        data[name] = slopes * np.tanh(first) + rng.normal(size=len(data))
        graph.add_node(name)
    return Study(data, study.keywords, graph)


_LAGGED_FORMS = (lambda p: 0.3 * p, lambda p: 0.8 * np.cos(p), lambda p: 0.7 * np.tanh(p))
_BURN_IN = 60


def _evolve(
    shocks: pd.DataFrame, count: int, kept: np.ndarray, n_links: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, set[Link]]:
    """Run `count` separate series. Each loses its first rows, which still remember the start."""
    names, d = list(shocks), shocks.shape[1]
    values = shocks.to_numpy().reshape(count, -1, d).copy()
    order = rng.permutation(d)  # links follow it, so that no loop can blow up
    pairs = np.transpose(np.triu_indices(d, 1))
    links = order[rng.choice(pairs, n_links, replace=False)]
    for t in range(1, values.shape[1]):
        values[:, t] += kept * values[:, t - 1]
        for k, (source, target) in enumerate(links):
            values[:, t, target] += _LAGGED_FORMS[k % 3](values[:, t - 1, source])
    lagged = {(names[source], names[target], 1) for source, target in links}
    lagged |= {(name, name, 1) for name, share in zip(names, kept, strict=True) if share}
    return pd.DataFrame(values[:, _BURN_IN:].reshape(-1, d), columns=names), lagged


def series(
    seed: int, base=_tree, n: int = 1500, d: int = 15, kept=(0.3, 0.9), n_links: int = 6
) -> Study:
    """Each variable keeps a share of its last value, and some follow another's."""
    shocks, graph, rng = base(n + _BURN_IN, d, seed)
    data, lagged = _evolve(shocks, 1, rng.uniform(*kept, d), n_links, rng)
    return Study(data.assign(step=np.arange(n)), {"time": "step"}, graph, lagged)


def passed_on(seed: int, context: str, n: int = 1500, d: int = 14) -> Study:
    """A tree in which the context moves each variable itself, and curved links pass that on."""
    rng, graph = np.random.default_rng([seed, 6]), nx.Graph()
    level, age, values = np.arange(n) // 30, rng.normal(size=n), rng.normal(size=(d, n))
    if context == "subject":
        values += rng.normal(size=(d, n // 30))[:, level]
    else:
        values += np.outer(rng.uniform(0.7, 1.4, d), age)
    for k in range(d):
        if k:
            graph.add_edge(f"Z{k}", f"Z{(parent := rng.integers(max(k - 4, 0), k))}")
            link = rng.choice([np.positive, lambda p: 2 * np.abs(p), lambda p: 1.5 * np.sin(2 * p)])
            values[k] += link(values[parent])
        values[k] = (values[k] - values[k].mean()) / values[k].std()
    data = pd.DataFrame(values.T).add_prefix("Z")
    if context == "hidden":
        return Study(data, {"hidden": 1}, graph, n_hidden=1)
    return Study(data.assign(c=level if context == "subject" else age), {context: "c"}, graph)


def trends(seed: int, base=_tree, n: int = 1500, d: int = 15, n_links: int = 6) -> Study:
    """A series in which every variable also drifts along a curve of its own."""
    study = series(seed, base, n, d, (0.2, 0.7), n_links)
    slope, bend = np.random.default_rng([seed, 5]).normal(size=(2, d))
    t = np.linspace(-1, 1, n)[:, None]
    study.data.iloc[:, :d] += 3 * slope * t + 2 * bend * t**2
    return study


def cycles(seed: int, base=_tree, n: int = 1500, d: int = 10, n_links: int = 4) -> Study:
    """A daily series with weekend effects and a yearly wave, which the call does not mention."""
    study = series(seed, base, n, d, (0.2, 0.7), n_links)
    weekend, height, phase = np.random.default_rng([seed, 5]).normal(size=(3, d))
    t = np.arange(n)[:, None]
    study.data.iloc[:, :d] += 1.5 * weekend * (t % 7 > 4) + height * np.sin(t / 58.13 + 3 * phase)
    return study


def walks(seed: int, base=_tree, n: int = 1000, d: int = 10) -> Study:
    """Prices: the exponentials of random walks."""
    shocks, graph, _ = base(n, d, seed)
    lagged = {(name, name, 1) for name in shocks}
    return Study(100 * np.exp(0.02 * shocks.cumsum()), {"time": True}, graph, lagged)


def volatility(seed: int, base=_chain, n: int = 2000, d: int = 10) -> Study:
    """Returns whose variance follows GARCH(1, 1), so that each depends on its past in the spread."""
    shocks, graph, _ = base(n, d, seed)
    values, variance = shocks.to_numpy().copy(), np.ones(d)
    for row in values:
        row *= np.sqrt(variance)
        variance = 0.05 + 0.2 * row**2 + 0.75 * variance
    lagged = {(name, name, 1) for name in shocks}
    return Study(pd.DataFrame(values, columns=shocks.columns), {"time": True}, graph, lagged)


def noisy_sensors(seed: int, n: int = 1000, d: int = 10) -> Study:
    """Slow independent signals read with noise, whose memory is longer than any one lag."""
    study = series(seed, _noise, n, d, (0.9, 0.98), n_links=0)
    study.data.iloc[:, :d] += 2 * np.random.default_rng([seed, 5]).normal(size=(n, d))
    return study


def panel(
    seed: int,
    base=_tree,
    count: int = 60,
    rows: int = 40,
    d: int = 10,
    kept=(0.2, 0.6),
    n_links: int = 4,
) -> Study:
    """A series for each person, around that person's own means."""
    shocks, graph, rng = base(count * (rows + _BURN_IN), d, seed)
    data, lagged = _evolve(shocks, count, rng.uniform(*kept, d), n_links, rng)
    person, day = np.divmod(np.arange(count * rows), rows)
    data = (data + _person_means(count, d, rng)[person]).assign(person=person, day=day)
    return Study(data, {"subject": "person", "time": "day"}, graph, lagged)


def own_trends(seed: int, base=_tree, n: int = 1500, d: int = 10, n_links: int = 4) -> Study:
    """A diary in which each person improves in everything, at a pace of their own."""
    study = panel(seed, base, n // 25, 25, d, n_links=n_links)
    pace = _person_means(n // 25, d, np.random.default_rng([seed, 5]))
    study.data.iloc[:, :d] += pace[study.data["person"]] * study.data[["day"]].to_numpy() / 10
    return study


def rhythm(seed: int, base=_tree, n: int = 1500, d: int = 10, n_links: int = 4) -> Study:
    """Five prompts a day at random times, and everything peaks in the afternoon."""
    study, rng = (
        panel(seed, base, n // 50, 50, d, n_links=n_links),
        np.random.default_rng([seed, 5]),
    )
    day, prompt = np.divmod(study.data.pop("day").to_numpy(), 5)
    hour = 8 + 2.5 * (prompt + 0.7 * rng.uniform(size=len(day)))
    study.data.iloc[:, :d] += np.outer(np.cos((hour - 15) / 3), rng.uniform(0.5, 1.5, d))
    day = day + rng.integers(100, size=n // 50)[study.data["person"]]
    study.data["sent"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(24 * day + hour, "h")
    return replace(study, keywords={"subject": "person", "time": "sent"})


def diary(seed: int, base=_chain, n_links: int = 3, count: int = 100) -> Study:
    """Shuffled prompts, a fifth of them skipped, with missing answers, 7-point items and a label."""
    study = panel(seed, base, count=count, rows=50, d=8, n_links=n_links)
    rng, data, graph = np.random.default_rng([seed, 5]), study.data, study.graph.copy()
    names = sorted(graph)
    data[names[1::2]] = np.clip(np.round(0.9 * data[names[1::2]] + 4), 1, 7)
    habits = rng.normal(size=(count, 3))[data["person"]]
    if graph.number_of_edges():
        shocks = base(count * (50 + _BURN_IN), 8, seed)[0][names[0]].to_numpy().reshape(count, -1)
        habits += np.outer(shocks[:, _BURN_IN:], [0.5, -0.5, 0])
        graph.add_edge(names[0], "place")
    choice = (habits + rng.gumbel(size=habits.shape)).argmax(axis=1)
    data["place"] = np.array(["home", "work", "out"])[choice]
    graph.add_node("place")
    keywords = study.keywords | {"categorical": ["place"]}
    answered = data.sample(frac=0.8, random_state=seed, ignore_index=True)
    return with_gaps(Study(answered, keywords, graph, study.lagged), seed, 0.05)


def _with_factors(study: Study, factors: np.ndarray, loadings: np.ndarray, hidden) -> Study:
    data, names = study.data.copy(), sorted(study.graph)
    data[names] += factors @ loadings
    keywords = study.keywords | {"hidden": hidden}
    return replace(study, data=data, keywords=keywords, n_hidden=len(loadings))


def hidden(seed: int, base=_tree, n: int = 1500, d: int = 30, hidden=1) -> Study:
    """One normal factor behind every column."""
    data, graph, rng = base(n, d, seed)
    factor, loadings = rng.normal(size=(n, 1)), rng.uniform(0.5, 1.1, (1, d))
    return _with_factors(Study(data, {}, graph), factor, loadings, hidden)


def _hub(n: int, d: int, seed: int) -> tuple[pd.DataFrame, nx.Graph, np.random.Generator]:
    """The first column drives half of the others."""
    rng = np.random.default_rng([seed, 7])
    values = rng.normal(size=(n, d))
    values[:, 1 : d // 2 + 1] += values[:, :1]
    data = pd.DataFrame(values).add_prefix("Z")
    graph = nx.star_graph(data.columns[: d // 2 + 1])
    graph.add_nodes_from(data)
    return data, graph, rng


def two_hidden(seed: int, base=_tree, n: int = 1500, d: int = 40) -> Study:
    """A skewed factor and a normal one, with loadings of either sign. Their number is not given."""
    data, graph, rng = base(n, d, seed)
    factors = np.column_stack([rng.gamma(4, 0.5, n), rng.normal(size=n)])
    loadings = rng.uniform(0.4, 0.9, (2, d)) * rng.choice([-1, 1], (2, d))
    return _with_factors(Study(data, {}, graph), factors, loadings, "auto")


def faint_hidden(seed: int, base=_tree, n: int = 1500, d: int = 20) -> Study:
    """A factor that holds about a twentieth of each column's variance."""
    data, graph, rng = base(n, d, seed)
    factor, loadings = rng.normal(size=(n, 1)), rng.uniform(0.15, 0.3, (1, d))
    return _with_factors(Study(data, {}, graph), factor, loadings, "auto")


def similar_hidden(seed: int, base=_tree, n: int = 1500, d: int = 20) -> Study:
    """Two factors that both raise every column, so that only their small differences part them."""
    data, graph, rng = base(n, d, seed)
    factors, loadings = rng.normal(size=(n, 2)), rng.uniform(0.3, 1.1, (2, d))
    return _with_factors(Study(data, {}, graph), factors, loadings, "auto")


def hidden_in_time(seed: int, base=_tree, n: int = 1500, d: int = 25, n_links: int = 6) -> Study:
    """A series whose variables all follow a hidden series too."""
    study, rng = series(seed, base, n, d, n_links=n_links), np.random.default_rng([seed, 5])
    factor = rng.normal(size=(n, 1))
    for t in range(1, n):
        factor[t] = 0.7 * factor[t - 1] + np.sqrt(1 - 0.7**2) * factor[t]
    return _with_factors(study, factor, rng.uniform(0.7, 1.5, (1, d)), "auto")


def taxa(seed: int, base=_tree, n: int = 1500, d: int = 16) -> Study:
    """The columns are the logs of amounts, of which we see counts at unequal depth."""
    data, graph, rng = base(n, d, seed)
    amounts = np.exp(0.7 * data.clip(-4, 4).to_numpy() + 0.8 * rng.normal(size=d))
    depth = rng.lognormal(np.log(20_000), 0.7, n).astype(int)
    counts = rng.multinomial(depth, amounts / amounts.sum(axis=1, keepdims=True))
    return Study(pd.DataFrame(counts, columns=data.columns), {"compositional": True}, graph)


BASES = {
    "independent": _noise,
    "Gaussian ring": _ring,
    "skewed tree": _skewed,
    "curved tree": _tree,
}
Design = Callable[[int, Callable, int], Study]  # from a seed, a base and a number of rows


def _sized(make: Callable[..., Study], d: int = 10, **more) -> Design:
    return lambda seed, base, n: make(seed, base, n=n, d=d, **more)


def _people_of(rows: int) -> Design:
    return lambda seed, base, n: people(seed, base, n // rows, rows, d=10)


def _panel_of(rows: int) -> Design:
    return lambda seed, base, n: panel(seed, base, n // rows, rows)


def _coarse(design: Design) -> Design:
    """Rounding a variable lets dependence pass it, so only independent columns keep their graph."""
    return lambda seed, base, n: coarsened(design(seed, _noise, n))


DESIGNS: dict[str, Design] = {
    "six batches": _sized(batches),
    "age and site": _sized(covariates),
    "slopes by site": _sized(slopes),
    "people, 25 rows each": _people_of(25),
    "people, 5 rows each": _people_of(5),
    "five people": lambda seed, base, n: people(seed, base, 5, n // 5, d=10),
    "unequal people": _sized(unequal_people),
    "people and raters": _sized(crossed),
    "people with own slopes": _sized(own_slopes),
    "people with own links": _sized(own_links, d=8),
    "one series": _sized(series, n_links=4),
    "series with gaps": lambda seed, base, n: with_gaps(series(seed, base, n, 10), seed, 0.05),
    "trends": _sized(trends, n_links=4),
    "cycles": _sized(cycles),
    "prices": _sized(walks),
    "volatility": _sized(volatility),
    "panel of 40 steps": _panel_of(40),
    "panel of 8 steps": _panel_of(8),
    "panel of 3 steps": _panel_of(3),
    "panel with own trends": _sized(own_trends),
    "prompts at random times": _sized(rhythm),
    "one hidden cause": _sized(hidden, d=16, hidden="auto"),
    "two hidden causes": _sized(two_hidden, d=20),
    "a faint hidden cause": _sized(faint_hidden, d=20),
    "two similar hidden causes": _sized(similar_hidden, d=20),
    "series with a hidden cause": _sized(hidden_in_time, d=14, n_links=4),
    "counts at unequal depth": _sized(taxa, d=16),
}

# These designs bring their own graph, and ignore the base.
SPECIAL: dict[str, Design] = {
    "coarse answers: age and site": _coarse(_sized(covariates)),
    "coarse answers: people and raters": _coarse(_sized(crossed)),
    "coarse answers: unequal people": _coarse(_sized(unequal_people)),
    "coarse answers: one series": _coarse(_sized(series, n_links=0)),
    "coarse answers: diary with gaps": lambda seed, _, n: diary(seed, _noise, 0, n // 50),
    "noisy sensors": lambda seed, _, n: noisy_sensors(seed, n),
    "age, passed on": lambda seed, _, n: passed_on(seed, "given", n, 10),
    "people, passed on": lambda seed, _, n: passed_on(seed, "subject", n - n % 30, 10),
}


def _plain(seed: int, n: int, d: int) -> Study:
    data, graph, _ = _tree(n, d, seed)
    return Study(data, {}, graph)


# One tree of a given size, alone and under each trouble.
COSTED: dict[str, Callable[[int, int, int], Study]] = {
    "plain": _plain,
    "given, six batches": lambda seed, n, d: batches(seed, n=n, d=d),
    "given, age and site": lambda seed, n, d: covariates(seed, n=n, d=d),
    "subject, 25 rows each": lambda seed, n, d: people(seed, count=n // 25, rows=25, d=d),
    "time": lambda seed, n, d: series(seed, n=n, d=d),
    "subject and time": lambda seed, n, d: panel(seed, count=n // 50, rows=50, d=d),
    "subject and a crossed label": lambda seed, n, d: crossed(seed, n=n, d=d),
    "compositional": lambda seed, n, d: taxa(seed, n=n, d=d),
    "hidden=1": lambda seed, n, d: hidden(seed, n=n, d=d),
}
