"""Covariates, subjects, time and hidden causes: right graphs, invariances and clear refusals."""

import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from scipy.signal import lfilter

import sing_nb as sn

import design_families as families
from designs import score

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.DataWarning", "error::RuntimeWarning")

STUDIES = {
    "batches": lambda: families.batches(1, n=900, d=7),
    "age and site": lambda: families.covariates(1, n=900, d=7),
    "unequal people": lambda: families.unequal_people(1, d=7),
    "people, passed on": lambda: families.passed_on(1, "subject", d=7),
    "trends": lambda: families.trends(1, n=900, d=6, n_links=3),
    "slopes by site": lambda: families.slopes(1, n=900, d=7),
    "cycles": lambda: families.cycles(1, d=7),
    "hidden beside a hub": lambda: families.hidden(1, families._hub, d=16),
    "volatility": lambda: families.volatility(1, d=4),
    "people and raters": lambda: families.crossed(1, families._skewed, n=1200, d=7),
    "own slopes": lambda: families.own_slopes(1, families._skewed, n=1200, d=7),
    "own trends": lambda: families.own_trends(1, families._chain, n=3000, d=5, n_links=1),
    "prompts at random times": lambda: families.rhythm(1, families._chain, 2000, 5, n_links=1),
    "diary": lambda: families.diary(1),
    "hidden": lambda: families.hidden(1, n=1000, d=16, hidden="auto"),
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_keywords_of_a_design_find_its_graph(name):
    figures = score(STUDIES[name]())
    assert figures["edges_found"] >= 0.85 * figures["edges"] > 0
    assert figures["links_found"] >= 0.8 * figures["links"] and figures["false"] <= 1


def test_independent_columns_rarely_get_an_edge_or_a_link():
    """At a true rate of 5% this fails once in 100 sets of seeds. At 20% it passes once in 70."""
    makers = [
        lambda seed: families.coarsened(families.crossed(seed, families._noise, n=300, d=4)),
        lambda seed: families.people(seed, families._noise, count=100, rows=3, d=4),
        lambda seed: families.own_slopes(seed, families._noise, n=400, d=4),
        lambda seed: families.series(seed, families._noise, 300, 4, (0.95, 0.95), n_links=0),
        lambda seed: families.panel(seed, families._noise, 60, 6, 4, (0, 0), n_links=0),
    ]
    assert sum(score(make(seed))["with_false"] for make in makers for seed in range(16)) <= 9


def links_of(result):
    lagged = result.lagged
    return {(a, b) for a, b in zip(lagged["source"], lagged["target"], strict=True) if a != b}


def test_labels_with_hundreds_of_levels_are_removed_from_numbers_and_from_coarse_answers():
    rng = np.random.default_rng(0)
    person, day = rng.integers(300, size=(2, 3000))
    shared = rng.normal(size=(300, 1))[person] + rng.normal(size=(300, 1))[day]
    frame = pd.DataFrame(rng.normal(size=(3000, 4)) + shared, columns=list("abcd"))
    frame = frame.assign(c=frame["c"].round(), d=frame["d"].round(), person=person, day=day)
    assert sn.learn_graph(frame.drop(columns="day"), subject="person").n_edges == 6
    assert sn.learn_graph(frame, subject="person", given="day", alpha=0.01).n_edges == 0
    assert sn.learn_graph(frame, given=["person", "day"], alpha=0.01).n_edges == 0


def test_rows_that_stay_dependent_within_a_subject_make_no_edges():
    slow = lfilter([1], [1, -0.9], np.random.default_rng(0).normal(size=(2400, 8)), axis=0)
    person = np.arange(2400) // 60
    frame = pd.DataFrame(slow)
    assert sn.learn_graph(frame - frame.groupby(person).transform("mean")).n_edges >= 3
    assert sn.learn_graph(frame.assign(person=person), subject="person", alpha=0.01).n_edges == 0


def waves(count, people=2500):
    """`a` raises `b` a wave later, `c` lowers `b` within a wave, and each keeps 0.4 of its past."""
    rng = np.random.default_rng(count)
    values = rng.normal(size=(people, 15, 3))
    values[..., 1] -= 0.5 * values[..., 2]
    for step in range(1, 15):
        values[:, step] += values[:, step - 1] @ [[0.4, 0.5, 0], [0, 0.4, 0], [0, 0, 0.4]]
    values = values[:, -count:] + rng.normal(size=(people, 1, 3))
    frame = pd.DataFrame(values.reshape(-1, 3), columns=list("abc"))
    return frame.assign(person=np.repeat(np.arange(people), count))


@pytest.mark.parametrize("count", [3, 5])
def test_a_short_panel_gives_its_links_with_their_signs(count):
    result = sn.learn_graph(waves(count), subject="person", time=True, alpha=0.01)
    assert links_of(result) == {("a", "b")} and len(result.lagged) == 4
    assert result.lagged["partial_correlation"].between(0.15, 0.55).all()
    straight = result.edges.query("not gaussian_missed")  # the bias would make a straight edge
    assert straight[["source", "target"]].to_numpy().tolist() == [["b", "c"]]


def test_two_waves_compare_subjects_and_say_so():
    result = sn.learn_graph(waves(2), subject="person", time=True)
    assert ("a", "b") in links_of(result) and any("need 3 waves" in note for note in result.notes)


def test_a_trait_with_gaps_is_no_random_walk():
    data = families.panel(1, families._noise, count=30, rows=30, d=3, n_links=0).data
    data["trait"] = np.sqrt(data["person"]).mask(np.arange(900) % 7 == 0)
    notes = sn.learn_graph(data, subject="person", time="day").notes
    assert any("never changes" in note for note in notes) and "walk" not in " ".join(notes)


def test_a_lagged_link_has_its_sign_and_the_right_lag():
    source, noise = np.random.default_rng(0).normal(size=(2, 600))
    source = lfilter([1], [1, -0.9], source)
    frame = pd.DataFrame({"a": source, "b": noise - 0.5 * np.roll(source, 2)}).iloc[2:]
    links = sn.learn_graph(frame, time=True, lags=3, alpha=0.01).lagged.query("source != target")
    assert links["lag"].tolist() == [2] and links["partial_correlation"].item() < -0.3


@pytest.fixture(scope="module")
def mixed():
    """A small study that needs every keyword, with gaps, ties and a label; and its result."""
    study = families.with_gaps(families.panel(2, count=12, rows=40, d=6, n_links=2), 2, 0.03)
    rng, data, names = np.random.default_rng(2), study.data, sorted(study.graph)
    data["age"], data["room"] = rng.normal(size=480), rng.choice(["hall", "lab"], 480)
    data[names] += 1.5 * rng.normal(size=(480, 1)) + data[["age"]].to_numpy()
    data["Z1"], data["mood"] = data["Z1"].round(), rng.choice(["calm", "low", "high"], 480)
    keywords = study.keywords | {"given": ["age", "room"], "categorical": ["mood"], "hidden": 1}
    return data, keywords, sn.learn_graph(data, **keywords)


def assert_same(result, expected):
    places = [result.names.index(name) for name in expected.names]
    assert expected.n_edges and len(expected.lagged)
    assert np.allclose(result.p_values[np.ix_(places, places)], expected.p_values, rtol=0.05)
    assert np.allclose(
        result.loadings.loc[expected.names], expected.loadings, equal_nan=True, atol=1e-3
    )
    found, wanted = (
        r.lagged.set_index(["source", "target", "lag"]).sort_index() for r in (result, expected)
    )
    pd.testing.assert_frame_equal(found, wanted, rtol=0.05)


CHANGES = {
    "order of the columns": lambda data: data[data.columns[::-1]],
    "order of the rows": lambda data: data.sample(frac=1, random_state=0),
    "increasing functions": lambda data: data.assign(Z2=np.exp(data["Z2"]), age=data["age"] ** 3),
    "names of levels": lambda data: data.assign(
        person="p" + (99 - data["person"]).astype(str),
        room=data["room"].str[::-1],
        mood=data["mood"].str[::-1],
    ),
    "dates for steps": lambda data: data.assign(
        day=pd.Timestamp("2024-02-20") + pd.to_timedelta(data["day"], "D")
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_invariances(mixed, change):
    data, keywords, expected = mixed
    assert_same(sn.learn_graph(CHANGES[change](data), **keywords), expected)


def test_the_seed_decides_the_draw_and_nothing_else(mixed):
    data, keywords, expected = mixed
    other = sn.learn_graph(data, seed=1, **keywords)
    assert not other.loadings.equals(expected.loadings) and other.lagged.equals(expected.lagged)
    assert expected.loadings.loc["mood"].isna().all()


def test_the_same_from_two_workers_and_a_cluster(mixed):
    data, keywords, expected = mixed
    results = [sn.learn_graph(data, n_jobs=2, **keywords)]
    local = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        results.append(sn.learn_graph(data, **keywords))
    for result in results:
        assert result.edges.equals(expected.edges) and result.lagged.equals(expected.lagged)


def test_a_lag_crosses_neither_a_skipped_step_nor_a_subject():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(600, 2)), columns=["a", "b"])
    frame.loc[5::5, "b"] = frame["a"].shift().loc[5::5]  # only across every fifth boundary
    row = np.arange(600)
    assert len(sn.learn_graph(frame, time=True, alpha=0.001).lagged) == 1
    assert sn.learn_graph(frame.assign(t=row + row // 5), time="t", alpha=0.001).lagged.empty
    people = frame.assign(person=row // 5, t=row)
    assert sn.learn_graph(people, time="t", subject="person", alpha=0.001).lagged.empty


def test_random_walks_are_named_and_their_changes_are_not():
    prices = families.walks(1, n=500, d=4).data
    assert any("pct_change" in note for note in sn.learn_graph(prices, time=True).notes)
    assert not any("walk" in note for note in sn.learn_graph(prices.pct_change(), time=True).notes)


@pytest.mark.parametrize("name", ["slopes by site", "cycles"])
def test_what_the_keywords_removed_gets_no_warning(name):
    study = STUDIES[name]()
    assert not sn.learn_graph(study.data, **study.keywords).notes


def test_very_many_short_subjects_leave_few_false_edges():
    scores = [score(families.people(seed, count=8000, rows=6, d=8)) for seed in range(3)]
    assert all(each["edges_found"] == each["edges"] for each in scores)
    assert sum(each["false"] for each in scores) <= 6  # Without a floor on the error, about eleven.


def test_very_many_subjects_show_a_faint_straight_link():
    values = np.random.default_rng(0).normal(size=(60_000, 3))
    values[:, 1] += 0.03 * values[:, 0]
    frame = pd.DataFrame(values).assign(person=np.arange(60_000) // 6)
    assert sn.learn_graph(frame, subject="person").adjacency[0, 1]


def test_curved_links_in_short_subjects_are_doubted():
    curved = families.people(1, count=200, rows=4, d=8).data
    notes = sn.learn_graph(curved, subject="person").notes
    assert any("4 rows a subject" in note for note in notes)
    straight = families.people(1, families._chain, count=200, rows=4, d=8).data
    assert not sn.learn_graph(straight, subject="person").notes


def test_no_variable_stands_in_for_the_past_of_hidden_causes():
    rng, false, missed = np.random.default_rng([0, 9]), 0, 0
    for base in families.BASES.values():
        study = families.series(0, base, 3000, 20, n_links=4)
        causes = lfilter([0.6], [1, -0.8], rng.normal(size=(3000, 2)), axis=0)
        loadings = rng.uniform(0.7, 1.5, (2, 20)) * [np.ones(20), rng.choice([-1, 1], 20)]
        study.data.iloc[:, :20] += causes @ loadings
        lagged = sn.learn_graph(study.data, time="step", hidden="auto").lagged
        links = set(lagged[["source", "target", "lag"]].itertuples(index=False, name=None))
        false, missed = false + len(links - study.lagged), missed + len(study.lagged - links)
    assert false <= 4 and missed <= 3  # Of 96 links.


def test_lagged_links_beside_a_hidden_cause_are_doubted():
    study = families.hidden_in_time(1)
    result = sn.learn_graph(study.data.iloc[:600], **study.keywords)
    assert any("past of a hidden cause" in note for note in result.notes)


@pytest.mark.parametrize(
    "keywords", [{"given": "g"}, {"subject": "g"}, {"time": True}, {"hidden": "auto"}]
)
def test_constant_rare_and_nearly_empty_columns_do_no_harm(chain, keywords):
    row = np.arange(len(chain))
    awkward = chain.assign(
        flat=1.0, rare=row % 200 == 7, empty=chain["d"].cumsum().where(row % 100 == 0)
    )
    awkward = awkward[["flat", *awkward.columns.drop("flat")]].assign(g=row // 20)
    result = sn.learn_graph(awkward, columns=list(awkward)[:-1], **keywords)
    assert not result.adjacency[[0, 5, 6]].any() and result.adjacency[1, 2]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"lags": 2}, "lags=2 needs time="),
        ({"time": True, "lags": 0}, "lags must be a whole number"),
        ({"time": True, "lags": 395}, "Only 5 rows have a row 395 steps earlier"),
        ({"hidden": True}, "hidden must be the number"),
        ({"hidden": "one"}, "hidden must be the number"),
        ({"hidden": 2}, "at most 1 hidden"),
    ],
)
def test_clear_refusals(chain, keywords, message):
    with pytest.raises(sn.DataError, match=message):
        sn.learn_graph(chain, **keywords)


def test_constant_rare_and_nearly_empty_columns_leave_a_hidden_cause_and_its_graph():
    study, row = families.hidden(0, n=1000, d=16), np.arange(1000)
    empty = np.where(row % 100 == 0, np.sin(row), np.nan)
    result = sn.learn_graph(study.data.assign(flat=1.0, rare=row % 200 == 7, empty=empty), hidden=1)
    assert result.n_hidden == 1 and not result.adjacency[-3:].any()
    assert sn.compare(result, study.graph.edges).f1 > 0.9
