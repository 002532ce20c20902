"""`result.model()`: its density, draws, filled gaps, power and files."""

import json
import warnings
from itertools import product
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal, norm

import sing_nb as sn

SAVED = Path(__file__).with_name("saved")
ANSWERS = ["never", "seldom", "often", "always"]


def quiet_graph(data, **keywords):
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        return sn.learn_graph(data, **keywords)


def survey(n, seed=0):
    """A chain through every kind of column."""
    rng = np.random.default_rng(seed)
    site = rng.choice([10, 20, 35], n)
    weight = np.exp((site == 20) + 0.5 * rng.normal(size=n)).round(2)
    visits = rng.poisson(4 * weight)
    rain = np.maximum(np.log(weight) - 0.4 + 0.5 * rng.normal(size=n), 0)
    level = np.digitize(np.log1p(visits) + 0.5 * rng.normal(size=n), [1.2, 2, 2.8])
    smokes = rng.random(n) < 0.1 + 0.25 * level
    return pd.DataFrame(
        {
            "site": site,
            "weight": weight,
            "visits": visits,
            "rain": rain,
            "answer": pd.Categorical.from_codes(level, ANSWERS, ordered=True),
            "smokes": smokes,
            "colour": np.where(rng.random(n) < 0.2 + 0.6 * smokes, "red", "blue"),
            "band": pd.Categorical(np.where(rng.random(n) < 0.2 + 0.6 * (site == 10), 7, 3)),
        }
    )


LABELS = ["site", "colour", "band"]


@pytest.fixture(scope="module")
def mixed():
    return quiet_graph(survey(1500), categorical=LABELS).model()


def gaussian_chain(n, d, slope, seed=0):
    covariance = slope ** np.abs(np.subtract.outer(range(d), range(d)))
    rows = np.random.default_rng(seed).multivariate_normal(np.zeros(d), covariance, n)
    return pd.DataFrame(rows, columns=list("abcdefghijkl"[:d])), covariance


def with_gaps(frame, share, seed=0):
    return frame.mask(np.random.default_rng(seed).random(frame.shape) < share)


def test_the_density_of_gaussian_rows_is_near_the_true_one_in_any_units():
    data, covariance = gaussian_chain(3000, 5, 0.7)
    truth = multivariate_normal(cov=covariance).logpdf(data[2000:]).mean()
    for unit in (1, 1e-150, 1e150):
        found = sn.learn_graph(unit * data[:2000]).model().log_pdf(unit * data[2000:]).mean()
        assert -0.04 < found + 5 * np.log(unit) - truth < 0.02


def test_wild_margins_cost_little_density():
    data, covariance = gaussian_chain(3000, 3, 0.7)
    wild = data.assign(a=np.exp(3 * data["a"]), b=np.sinh(2 * data["b"]))
    stretch = np.log(3) + 3 * data["a"] + np.log(2 * np.cosh(2 * data["b"]))
    truth = (multivariate_normal(cov=covariance).logpdf(data) - stretch)[2000:].mean()
    assert quiet_graph(wild[:2000]).model().log_pdf(wild[2000:]).mean() > truth - 0.08


@pytest.mark.parametrize("n", [150, 1000])
def test_one_huge_outlier_does_no_harm(n):
    data = gaussian_chain(2 * n, 2, 0.9)[0]
    spoiled = data[:n].copy()
    spoiled.loc[3, "a"] = 1e12
    clean, model = (quiet_graph(rows).model() for rows in (data[:n], spoiled))
    assert np.mean(model.log_pdf(data[n:]) - clean.log_pdf(data[n:])) > -50 / n
    assert model.sample(1000)["a"].abs().quantile(0.97) < 4


def test_the_density_integrates_to_one():
    model = sn.learn_graph(sn.datasets.butterfly(800, pairs=1)[0]).model()
    t = np.linspace(-4, 4, 400)
    x, widths = np.sinh(t) / 2, np.cosh(t) / 2 * (t[1] - t[0])
    density = np.exp(model.log_pdf(np.array(list(product(x, x)))))
    assert density @ np.outer(widths, widths).ravel() == pytest.approx(1, abs=0.01)


def test_the_probabilities_of_discrete_rows_sum_to_one_and_match_the_draws():
    data = survey(800)[["answer", "smokes", "colour"]]
    model = quiet_graph(data, categorical=True).model()
    rows = pd.DataFrame(product(ANSWERS, [False, True], ["red", "blue"]), columns=data.columns)
    probabilities = np.exp(model.log_pdf(rows))
    assert probabilities.sum() == pytest.approx(1)
    shares = model.sample(40_000).value_counts(normalize=True)
    assert np.allclose(shares[pd.MultiIndex.from_frame(rows)], probabilities, atol=0.01)


def test_draws_keep_kinds_values_and_the_graph(mixed):
    data, drawn = survey(1500), mixed.sample(3000)
    assert drawn.dtypes.equals(data.dtypes) and not drawn.isna().any(axis=None)
    for name in ("site", "visits", "answer", "colour", "band"):
        assert set(drawn[name]) <= set(data[name])
    assert drawn["weight"].between(data["weight"].min(), data["weight"].max()).all()
    assert drawn["weight"].equals(drawn["weight"].round(2)) and drawn["rain"].min() == 0
    assert (drawn["rain"] == 0).mean() == pytest.approx((data["rain"] == 0).mean(), abs=0.04)
    given, again = (quiet_graph(rows, categorical=LABELS) for rows in (data, drawn))
    assert given.n_edges >= 7 and sn.compare(again, given.adjacency).f1 > 0.9
    assert mixed.sample(5).equals(mixed.sample(5)) and not mixed.sample(5, 1).equals(
        mixed.sample(5)
    )


def test_imputing_changes_only_the_gaps(mixed):
    rows = with_gaps(survey(60, seed=1).astype({"smokes": "boolean", "visits": "Int64"}), 0.3)
    rows = rows.assign(note="kept").set_axis([7] * 60)
    rows.iloc[0, :-1] = np.nan
    before, (first, second) = rows.copy(), mixed.impute(rows, draws=2)
    assert rows.equals(before) and not first.equals(second)
    assert first.dtypes.equals(rows.dtypes) and not first.isna().any(axis=None)
    assert first.mask(rows.isna()).equals(rows)
    assert set(first["site"]) == {10, 20, 35} and np.isfinite(mixed.log_pdf(rows)).all()
    assert set(mixed.impute(rows.assign(colour=np.nan))["colour"]) == {"red", "blue"}


@pytest.mark.parametrize("slope", [0.7, 0.995])
def test_imputed_values_follow_the_exact_conditional_given_both_sides(slope):
    data, covariance = gaussian_chain(3000, 4, slope)
    model = quiet_graph(data).model()
    for hidden in (["a"], ["d"], ["b", "c"]):
        gap, row = data.columns.isin(hidden), np.full(4, 0.8)
        weights = covariance[gap][:, ~gap] @ np.linalg.inv(covariance[~gap][:, ~gap])
        spread = np.sqrt(1 - np.diag(weights @ covariance[~gap][:, gap]))
        drawn = model.impute(np.tile(np.where(gap, np.nan, row), (1000, 1)))[hidden]
        standard = (drawn - weights @ row[~gap]) / spread
        assert (standard.mean().abs() < 0.2).all() and standard.std().between(0.85, 1.15).all()


def test_imputing_finds_both_modes_of_a_cause():
    rng = np.random.default_rng(0)
    x = rng.normal(size=1500)
    model = sn.learn_graph({"x": x, "y": x**2 + 0.2 * rng.normal(size=1500)}).model()
    drawn = model.impute({"x": [np.nan] * 500, "y": [2.25] * 500})["x"]
    assert 0.35 < (drawn > 0).mean() < 0.65 and drawn.abs().between(1.2, 1.8).mean() > 0.9


def test_a_table_with_gaps_gives_nearly_the_same_model():
    data, truth = sn.datasets.mixed_tree(3000, 6)
    whole = sn.learn_graph(data[:2000]).model()
    patchy = quiet_graph(with_gaps(data[:2000], 0.2)).model()
    loss = (whole.log_pdf(data[2000:]) - patchy.log_pdf(data[2000:])).mean()
    assert loss / 6 < 0.03 and sn.compare(sn.learn_graph(patchy.sample(2000)), truth).f1 > 0.9


def test_given_columns_are_conditioned_on():
    rng = np.random.default_rng(0)
    age, ward, (a, b) = (
        rng.uniform(20, 80, 3000),
        rng.choice(["x", "y"], 3000),
        rng.normal(size=(2, 3000)),
    )
    data = pd.DataFrame(
        {"age": age, "ward": ward, "a": age / 10 + a, "b": 2 * (ward == "x") + a + b}
    )
    model = sn.learn_graph(data[:2000], given=["age", "ward"]).model()
    assert (model.names, model.given) == (["a", "b"], ["age", "ward"])
    truth = (norm.logpdf(a) + norm.logpdf(b))[2000:].mean()
    assert model.log_pdf(data[2000:]).mean() == pytest.approx(truth, abs=0.06)
    assert np.array_equal(model.log_pdf(data.set_index("age")), model.log_pdf(data))
    drawn = model.sample(2000, given={"age": 70, "ward": "x"})
    assert np.allclose(drawn[["age", "a", "b"]].mean(), [70, 7, 2], atol=0.2)
    assert model.sample(2000)["age"].mean() == pytest.approx(50, abs=2)
    assert model.power([300], repeats=2, plot=False).loc[300, "found"] == 1
    with pytest.raises(sn.DataError, match="'ward'"):
        model.sample(3, given={"age": 70, "ward": "z"})


def test_power_agrees_with_fresh_studies_and_draws_its_caveat():
    model = sn.learn_graph(gaussian_chain(4000, 8, 0.3)[0]).model()
    table = model.power(rows=[130, 600], repeats=15)
    assert "pilot missed" in plt.gca().get_title()
    plt.close("all")
    fresh = [quiet_graph(gaussian_chain(130, 8, 0.3, seed)[0]).adjacency for seed in range(1, 16)]
    share = np.mean([np.diag(adjacency, 1) for adjacency in fresh])
    assert 0.2 < share < 0.8 and table.loc[130, "found"] == pytest.approx(share, abs=0.15)
    assert table.loc[600, "found"] > 0.97 and table["false_edges"].max() < 0.5
    assert model.power(130, repeats=15, plot=False, alpha=0.5).iloc[0, 0] > table.iloc[0, 0]


def test_power_simulates_labels(mixed):
    assert mixed.power([1000], repeats=2, plot=False).loc[1000, "found"] > 0.8


@pytest.mark.parametrize("design", [{"subject": "id"}, {"time": True}, {"compositional": True}])
def test_a_design_that_it_cannot_model_is_refused(design):
    data = np.exp(gaussian_chain(150, 5, 0.5)[0])
    if "subject" in design:
        data["id"] = np.arange(150) % 5
    with pytest.raises(sn.DataError, match=f"no model for a result with {next(iter(design))}="):
        quiet_graph(data, **design).model()


def test_constant_derived_rare_and_nearly_empty_columns_do_no_harm():
    data = gaussian_chain(40, 3, 0.8)[0]
    data = data.assign(flat=2.5, rare=np.arange(40) == 3, few=data["a"].where(data.index < 4))
    data = data.assign(total=data["a"] * data["b"], spike=np.where(data.index < 36, 0, data["c"]))
    model = quiet_graph(
        data, required=[("a", "total"), ("b", "total"), ("a", "few"), ("c", "spike"), ("b", "rare")]
    ).model()
    drawn = model.sample(200)
    assert (drawn["flat"] == 2.5).all() and np.isfinite(model.log_pdf(drawn)).all()
    assert np.isfinite(model.log_pdf(data)).all() and not model.impute(data).isna().any(axis=None)


def test_bad_rows_and_options_are_named(mixed):
    rows = survey(5)
    with pytest.raises(sn.DataError, match="lack 'rain'"):
        mixed.log_pdf(rows.drop(columns="rain"))
    with pytest.raises(sn.DataError, match="'weight' holds text"):
        mixed.log_pdf(rows.assign(weight="heavy"))
    with pytest.warns(sn.DataWarning, match="'colour', 5 cells"):
        assert (mixed.log_pdf(rows.assign(colour="green")) < mixed.log_pdf(rows)).all()
    assert np.array_equal(
        mixed.log_pdf(rows.assign(colour=rows["colour"].str.upper())), mixed.log_pdf(rows)
    )
    assert mixed.log_pdf(rows.iloc[0]) == pytest.approx(mixed.log_pdf(rows)[:1])
    assert mixed.log_pdf(rows[:0]).shape == (0,)
    assert mixed.log_pdf(rows.assign(weight=1e9)).max() < mixed.log_pdf(rows).min() - 20
    for call, word in [
        (lambda: mixed.sample(-1), "n must"),
        (lambda: mixed.sample(10**13), "GB"),
        (lambda: mixed.sample(3, given={"site": 10}), "impute"),
        (lambda: mixed.impute(rows, draws=0), "draws"),
        (lambda: mixed.power([2]), "rows"),
        (lambda: mixed.power([]), "rows"),
        (lambda: mixed.power([100], control="loose"), "control"),
    ]:
        with pytest.raises(sn.DataError, match=word):
            call()


def test_a_loaded_result_needs_its_table(tmp_path):
    result = quiet_graph(data := survey(300), categorical=LABELS)
    result.save(tmp_path / "result.json")
    loaded = sn.load_result(tmp_path / "result.json")
    with pytest.raises(sn.DataError, match="data="):
        loaded.model()
    assert loaded.model(data).sample(20).equals(result.model().sample(20))


def test_a_saved_model_is_the_same_and_holds_no_rows(mixed, tmp_path):
    mixed.save(path := tmp_path / "model.json")
    loaded, rows = sn.load_model(path), survey(1500)
    assert loaded.sample(50).equals(mixed.sample(50))
    assert np.allclose(loaded.log_pdf(rows), mixed.log_pdf(rows), rtol=1e-12)
    text = path.read_text()
    assert sum(repr(value) in text for value in rows["rain"][rows["rain"] > 0]) == 2  # The range.
    with pytest.raises(sn.DataError, match=r"sing_nb\.model"):
        sn.load_result(path)
    with pytest.raises(sn.DataError, match=r"sing_nb\.result"):
        sn.load_model(SAVED / "v2-local.json")


@pytest.mark.parametrize(
    "damage",
    [
        lambda file: file.update(version=2),
        lambda file: file["result"]["codings"].pop(),
        lambda file: file["result"]["codings"][0].update(levels=["one"]),
        lambda file: file["result"]["sparse_map"]["nodes"].reverse(),
        lambda file: file["result"]["sparse_map"]["nodes"][-1].update(parents=[], is_neighbour=[]),
        lambda file: file["result"]["sparse_map"].update(type="Popen"),
    ],
)
def test_a_damaged_or_newer_file_is_refused(mixed, tmp_path, damage):
    mixed.save(path := tmp_path / "model.json")
    damage(document := json.loads(path.read_text()))
    path.write_text(json.dumps(document))
    with pytest.raises(sn.DataError, match=r"not a whole sing_nb model|Upgrade"):
        sn.load_model(path)


def test_normal_scores_give_a_map_a_better_density_than_a_gaussian():
    data = np.exp(gaussian_chain(2000, 3, 0.6)[0])
    scored = sn.fit_map(data[:1000], degree=1, marginals="normal_scores")
    exact = sn.fit_map(data[:1000], degree=1, marginals="log")
    assert scored.log_pdf(data[1000:]).mean() > exact.log_pdf(data[1000:]).mean() - 0.05


def test_a_model_of_format_1_still_gives_its_densities():
    model, rows = sn.load_model(SAVED / "model-v1.json"), pd.read_csv(SAVED / "model-v1-rows.csv")
    assert np.allclose(model.log_pdf(rows), rows["log_pdf"])
    assert model.given == ["site"] and list(model.sample(3)["answer"].cat.categories) == ANSWERS
