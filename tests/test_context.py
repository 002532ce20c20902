"""Covariates, subjects, time and hidden causes: right graphs, invariances and clear refusals."""

import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import sing_nb as sn

import design_families as families
import troubles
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
    "hidden beside a hub": lambda: families.FAMILIES["hidden beside a hub"](1),
    "volatility": lambda: families.volatility(1, d=4),
    "diary": lambda: families.diary(1),
    "hidden": lambda: families.hidden(1, n=1000, d=16, hidden="auto"),
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_keywords_of_a_design_find_its_graph(name):
    figures = score(STUDIES[name]())
    assert figures["f1"] >= 0.88 and figures.get("lagged_f1", 1) >= 0.85
    assert figures["false"] <= 1 and figures.get("right_count", True)


def test_independent_columns_rarely_get_an_edge_or_a_link():
    names = ["batches, coarse", "3 rows a subject", "unequal people, coarse"]
    names += ["autocorrelation 0.95", "noisy sensors", "panel of 6 steps, no memory"]
    with_false = [
        score(families.NULLS[name](seed))["false"] > 0 for name in names for seed in (1, 2)
    ]
    assert sum(with_false) <= 3  # at a true 5%, more has a chance of 0.2%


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


def test_a_cause_behind_coarse_answers_is_doubted():
    coarse = families.NULLS["hidden, coarse"](1).data
    assert any("few distinct values" in note for note in sn.learn_graph(coarse, hidden=1).notes)


def test_a_cause_among_few_curved_links_is_doubted():
    few = families.hidden(1, n=1000, d=9).data
    assert any("only 9 values" in note for note in sn.learn_graph(few, hidden=1).notes)
    straight = np.random.default_rng(0).normal(size=(1000, 10))
    assert not sn.learn_graph(straight[:, 1:] + straight[:, :1], hidden=1).notes


@pytest.mark.parametrize("seed", range(3))
def test_gaps_make_no_cause_and_hide_none_in_silence(seed):
    tight = troubles.with_gaps(troubles.chain(seed, rho=0.9), seed)
    assert sn.learn_graph(tight, hidden="auto").n_hidden == 0
    cause = np.random.default_rng([seed, 9]).normal(size=(600, 1))
    driven = troubles.with_gaps(troubles.chain(seed, rho=0.3) + 3 * cause, seed)
    result = sn.learn_graph(driven, hidden="auto")
    assert result.n_hidden == 1 or any("unmeasured factor" in note for note in result.notes)


def test_a_cause_that_is_left_over_is_named():
    data = families.two_hidden(1, n=800, d=22).data
    assert any("above result.n_hidden" in note for note in sn.learn_graph(data, hidden=1).notes)
    assert not sn.learn_graph(data, hidden=2).notes


def test_curved_links_in_short_subjects_are_doubted():
    curved = families.people(1, count=200, rows=4, d=8).data
    notes = sn.learn_graph(curved, subject="person").notes
    assert any("4 rows a subject" in note for note in notes)
    straight = families.people(1, families._chain, count=200, rows=4, d=8).data
    assert not sn.learn_graph(straight, subject="person").notes


def test_lagged_links_beside_a_hidden_cause_are_doubted():
    study = families.hidden_in_time(1)
    result = sn.learn_graph(study.data.iloc[:600], **study.keywords)
    assert any("past of a hidden cause" in note for note in result.notes)


@pytest.mark.parametrize("effect", [np.positive, np.abs, lambda hub: np.sin(2 * hub)])
def test_auto_does_not_take_an_observed_hub_for_a_hidden_cause(effect):
    values = np.random.default_rng(0).normal(size=(800, 12))
    values[:, 1:] += 1.3 * effect(values[:, :1])
    result = sn.learn_graph(values, hidden="auto")
    assert result.n_hidden == 0 and result.edges.equals(sn.learn_graph(values).edges)
    assert sn.learn_graph(values[:, 1:], hidden="auto").n_hidden == 1


@pytest.mark.parametrize(
    "keywords", [{"given": "g"}, {"subject": "g"}, {"time": True}, {"hidden": 1}]
)
def test_constant_rare_and_nearly_empty_columns_do_no_harm(chain, keywords):
    row = np.arange(len(chain))
    awkward = chain.assign(
        flat=1.0, rare=row % 200 == 7, empty=chain["d"].cumsum().where(row % 100 == 0)
    )
    awkward = awkward[["flat", *awkward.columns.drop("flat")]].assign(g=row // 20)
    result = sn.learn_graph(awkward, columns=list(awkward)[:-1], **keywords)
    assert not result.adjacency[[0, 5, 6]].any() and (result.adjacency[1, 2] or result.n_hidden)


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
