"""`compare_groups`."""

import io
import warnings

import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import sing_nb as sn

from differences import EQUAL, before_and_after, tree


def stacked(*groups, levels="abcd"):
    named = [group.assign(arm=level) for group, level in zip(groups, levels, strict=False)]
    return pd.concat(named, ignore_index=True)


def pairs_in(table):
    return set(map(frozenset, zip(table["source"], table["target"], strict=True)))


def linked(n, slope, rng):
    x, y, z = rng.normal(size=(3, n))
    return pd.DataFrame({"x": x, "y": slope * x + y, "z": z})


@pytest.fixture(scope="module")
def study():
    rng = np.random.default_rng(0)
    return stacked(tree(500, rng), tree(500, rng, cut=7)).drop(columns=["x1", "x5", "x4", "x8"])


@pytest.fixture(scope="module")
def groups(study):
    return sn.compare_groups(study, by="arm")


def test_each_group_gets_its_own_graph_and_the_cut_edge_differs(study, groups):
    assert list(groups.results) == ["a", "b"]
    alone = sn.learn_graph(study[study["arm"] == "b"].drop(columns="arm"))
    assert groups.results["b"].edges.equals(alone.edges)
    first = groups.differences.iloc[0]
    assert list(first.iloc[[0, 1, 3, 4, 5]]) == ["x3", "x7", "shape", "a", "b"]
    assert all("x3" in pair for pair in pairs_in(groups.differences))


def test_balanced_guesses_the_graphs_and_tests_the_differences(study):
    found = sn.compare_groups(study, by="arm", control="balanced")
    alone = sn.learn_graph(study[study["arm"] == "b"].drop(columns="arm"), control="balanced")
    assert found.results["b"].edges.equals(alone.edges) and "control='fdr'" in repr(found)
    assert frozenset(["x3", "x7"]) in pairs_in(found.differences)
    assert found.compared["differs"].equals(found.compared["p_value"] <= 0.05)


def test_units_and_the_order_of_rows_and_columns_change_nothing(study, groups):
    numbers, is_b = study.drop(columns="arm"), study["arm"] == "b"
    other = numbers.mask(is_b, np.exp(numbers), axis=0).assign(arm=study["arm"])
    again = sn.compare_groups(other.iloc[::-1, ::-1], by="arm")
    assert pairs_in(again.differences) == pairs_in(groups.differences)
    np.testing.assert_allclose(again.compared["p_value"], groups.compared["p_value"], rtol=1e-3)


@pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")
def test_equal_groups_rarely_differ():
    rng = np.random.default_rng(0)
    studies = [stacked(*draw(rng)) for draw in EQUAL.values()]
    found = [sn.compare_groups(each, "arm", categorical=True) for each in studies]
    assert all(len(each.compared) >= 2 for each in found)
    assert sum(len(each.differences) > 0 for each in found) <= 1


def test_an_edge_that_a_small_group_misses_is_no_difference():
    rng = np.random.default_rng(0)
    studies = [stacked(linked(2000, 0.12, rng), linked(50, 0.12, rng)) for _ in range(8)]
    found = [sn.compare_groups(each, "arm") for each in studies]
    assert sum(each.results["a"].n_edges > each.results["b"].n_edges for each in found) >= 5
    assert sum(len(each.differences) for each in found) <= 1


def test_an_edge_of_every_group_can_differ_in_sign():
    rng = np.random.default_rng(0)
    data = stacked(*(linked(400, slope, rng) for slope in (1, 1, -0.5)), levels=[30, 2, 10])
    found = sn.compare_groups(
        data.mask((rng.random(data.shape) < 0.1) & data.columns.isin(["x", "y"])), "arm"
    )
    assert list(found.results) == [2, 10, 30]
    row = found.differences.iloc[0]
    assert (row["source"], row["target"], row["kind"], row["weakest_in"]) == ("x", "y", "trend", 10)
    assert row["correlation_30"] == pytest.approx(0.5**0.5, abs=0.1)
    assert row["correlation_10"] == pytest.approx(-(0.2**0.5), abs=0.15)


def test_a_label_that_acts_through_other_levels_differs():
    rng = np.random.default_rng(0)

    def group(shifts):
        level = rng.integers(3, size=400)
        y = np.array(shifts)[level] + rng.normal(size=400)
        return pd.DataFrame({"diet": np.array(list("uvw"))[level], "y": y})

    found = sn.compare_groups(stacked(group([1, 0, 0]), group([0, 1, 0])), "arm", categorical=True)
    assert found.differences.iloc[:, [0, 1, 3]].to_numpy().tolist() == [["diet", "y", "level"]]


def test_a_covariate_that_acts_in_one_group_is_no_difference_once_given():
    rng = np.random.default_rng(0)
    age = rng.normal(size=1200)
    data = stacked(linked(600, 0.5, rng), linked(600, 0.5, rng))
    data.loc[600:, ["x", "y"]] += 1.5 * age[600:, None]
    assert frozenset("xy") in pairs_in(sn.compare_groups(data, "arm").differences)
    given = sn.compare_groups(data.assign(age=age), "arm", given="age", alpha=0.01)
    assert given.differences.empty and given.names == list("xyz") and len(given.compared)


@pytest.mark.parametrize("keyword", ["given", "subject"])
def test_labels_are_adjusted_for_the_context_too(keyword):
    rng = np.random.default_rng(0)

    def group(spread):
        context = np.repeat(spread * rng.normal(size=60), 10)
        first = context + rng.logistic(size=600) > 0
        second = context + 1.5 * first - 0.75 + rng.logistic(size=600) > 0
        return pd.DataFrame({"first": first, "second": second, "context": context})

    data, labels = stacked(group(0.1), group(2)), ["first", "second"]
    found = sn.compare_groups(data, "arm", categorical=labels, **{keyword: "context"})
    assert found.compared["p_value"].item() > 0.01
    with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
        assert len(sn.compare_groups(data, "arm", categorical=labels, columns=labels).differences)


@pytest.mark.filterwarnings("ignore:In group .b.. With about 4 rows a subject")
def test_fewer_rows_for_each_subject_are_no_difference():
    rng = np.random.default_rng(0)

    def people(count, rows):
        x, noise = rng.normal(size=(2, count * rows))
        person = np.repeat(range(count), rows)
        values = np.array([x, np.abs(x) + 0.3 * noise]).T + rng.normal(size=(count, 2))[person] / 2
        return pd.DataFrame(values, columns=["x", "y"]).assign(person=person)

    found = sn.compare_groups(stacked(people(40, 30), people(300, 4)), "arm", subject="person")
    assert found.compared["p_value"].item() > 0.005


def test_the_same_people_before_and_after_are_compared_in_pairs():
    def found(seed, change):
        data = before_and_after(np.random.default_rng(seed), 300, kept=0.9, change=change)
        return sn.compare_groups(data.sample(frac=1, random_state=0), "phase", subject="person")

    changed = [found(seed, 0.3) for seed in range(5)]
    assert sum(frozenset(["x0", "x5"]) in pairs_in(each.differences) for each in changed) >= 4
    assert changed[0].options["subject"] == ["person"] and changed[0].results["before"].n_edges >= 5
    assert sum(len(found(seed, 0).differences) > 0 for seed in range(15)) <= 2


def test_single_rows_in_one_group_and_repeated_rows_in_another_are_refused():
    data = before_and_after(np.random.default_rng(0), 50, rows=3)
    data = data[(data["phase"] == "after") | ~data.duplicated(["person", "phase"])]
    with pytest.raises(sn.DataError, match="The groups have 150, 0 such rows"):
        sn.compare_groups(data, "phase", subject="person")


def test_what_cannot_be_compared_is_named():
    rng = np.random.default_rng(0)
    data = stacked(linked(200, 1, rng), linked(200, 1, rng).assign(y=3.0), linked(5, 1, rng))
    with pytest.warns(sn.DataWarning) as caught:
        found = sn.compare_groups(data, "arm")
    text = " ".join(str(warning.message) for warning in caught)
    assert "1 group with fewer than 20 rows" in text and "'x with y'" in text
    assert found.untested_pairs == [("x", "y")] and "'x with y'" in repr(found)
    assert found.differences.empty and list(found.results) == ["a", "b"]


@pytest.mark.filterwarnings("ignore:Set aside")
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"by": "x0"}, "two or more groups"),
        ({"by": "amr"}, "Did you mean 'arm'"),
        ({"by": None}, "must name the column"),
        ({"by": "arm", "degree": 2}, "no option 'degree'"),
        ({"by": "arm", "alpha": 5}, "^alpha must be"),
    ],
)
def test_bad_options_are_refused(study, options, message):
    with pytest.raises(sn.DataError, match=message):
        sn.compare_groups(study, **options)


@pytest.mark.parametrize("levels", [["=<b>", "$x_$"], [False, True], [1.5, 2.0]])
def test_it_prints_plots_exports_and_saves(levels, tmp_path):
    rng = np.random.default_rng(0)
    found = sn.compare_groups(
        stacked(linked(150, 2, rng), linked(150, 0, rng), levels=levels), "arm"
    )
    assert repr(found).startswith("1 difference between 2 groups")
    assert "<b>" not in found._repr_html_() and "$x_$" not in found._repr_html_()
    found.save(tmp_path / "groups.json")
    loaded = sn.load_result(tmp_path / "groups.json")
    assert set(loaded.results) == set(levels) and loaded.compared.equals(found.compared)
    assert loaded.results[levels[0]].nodes.equals(found.results[levels[0]].nodes)
    loaded.plot().flat[0].figure.savefig(io.BytesIO(), format="png")
    found.to_csv(tmp_path / "differences.csv")
    [strongest] = pd.read_csv(tmp_path / "differences.csv")["strongest_in"]
    assert strongest == ("'=<b>" if levels[0] == "=<b>" else levels[0])


def test_dask_gives_the_same_comparison(study, groups):
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster), joblib.parallel_config("dask"):
        assert sn.compare_groups(study, by="arm", n_jobs=2).compared.equals(groups.compared)
