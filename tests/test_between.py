"""`result.between`, the graph of the subjects' stable levels."""

import numpy as np
import pandas as pd
import pytest

import sing_nb as sn
from sing_nb.cli import main

from differences import CHAIN, diary

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.DataWarning")


def people(count, rows, seed=0, **options):
    return diary(np.random.default_rng(seed), count, rows, **options).drop(columns="day")


def test_the_noise_in_the_means_makes_no_edges_however_many_subjects():
    tables = [people(2000, 3, seed, curved=seed % 2) for seed in range(4)]
    found = [sn.compare(sn.learn_graph(t, subject="person").between, CHAIN) for t in tables]
    assert sum(len(each.false) for each in found) <= 1 and not any(each.missed for each in found)
    means = sn.learn_graph(tables[0].groupby("person").mean())
    assert len(sn.compare(means, CHAIN).false) >= 3


def test_the_best_guess_and_the_probabilities_allow_for_the_noise_too():
    between = sn.learn_graph(people(4000, 3), subject="person", control="balanced").between
    found = sn.compare(between, CHAIN)
    assert len(found.false) <= 1 and not found.missed
    within = {("x0", "x3"), ("x1", "x4"), ("x2", "x5")}
    likely = between.ranking().set_index(["source", "target"])["probability"][sorted(within)]
    assert likely.mean() < 0.3 and len(within & set(between.undecided_pairs)) >= 2


def test_what_carries_over_in_time_is_no_level():
    data = diary(np.random.default_rng(0), 2000, 6, memory=0.6)
    assert sn.compare(
        sn.learn_graph(data.drop(columns="day"), subject="person").between, CHAIN
    ).false
    data = data.sample(frac=1, random_state=0)
    between = sn.learn_graph(data, subject="person", time="day", alpha=0.01).between
    found = sn.compare(between, CHAIN)
    assert not found.false and len(found.correct) >= 3


def test_gaps_do_not_let_the_noise_into_both_halves():
    data = people(10_000, 4)
    gaps = np.random.default_rng(1).random(data.shape) < 0.25 * (data.columns != "person")
    between = sn.learn_graph(data.mask(gaps), subject="person", alpha=0.01).between
    assert sn.compare(between, CHAIN).exact


def test_rows_that_were_centred_have_no_levels():
    data = people(500, 4)
    centred = data - data.groupby("person").transform("mean").assign(person=0)
    assert not sn.learn_graph(centred, subject="person").between.n_edges


@pytest.mark.parametrize("kind", ["number", "label", "changing label"])
def test_covariates_are_accounted_for(kind):
    rng, data = np.random.default_rng(0), people(400, 8)
    trait = rng.random(400)[data["person"]]
    is_high = (rng.random(len(data)) if kind == "changing label" else 0.5) < trait
    data[["x0", "x4"]] += 4 * (trait if kind == "number" else is_high.astype(float))[:, None]
    assert ("x0", "x4") in sn.compare(sn.learn_graph(data, subject="person").between, CHAIN).false
    data["z"] = trait if kind == "number" else np.where(is_high, "high", "low")
    between = sn.learn_graph(data, subject="person", given="z", alpha=0.01).between
    found = sn.compare(between, CHAIN)
    assert not found.false and len(found.correct) >= 3


def test_a_trait_has_edges_between_subjects_and_a_changing_label_has_none():
    data = people(300, 6)
    level = data.groupby("person")["x5"].transform("mean")
    data["kind"] = np.where(level + np.sin(data["person"] * 1e3) > 0, "high", "low")
    data["room"] = np.random.default_rng(0).choice(list("abc"), len(data))
    between = sn.learn_graph(data, subject="person", categorical=True).between
    graph = between.to_networkx()
    assert graph.has_edge("kind", "x5") and not graph["room"] and "'room'" in between.notes[0]


def test_units_and_the_order_of_columns_change_nothing():
    data = people(200, 5)
    other = data.assign(x2=np.exp(data["x2"])).iloc[:, ::-1]
    first, second = (sn.learn_graph(each, subject="person").between for each in (data, other))
    assert first.n_edges >= 3
    np.testing.assert_allclose(first.p_values, second.p_values[::-1, ::-1], rtol=1e-3)


@pytest.mark.parametrize("count", [1, 2, 9])
def test_too_few_subjects_give_an_empty_graph_that_says_why(count, tmp_path):
    result = sn.learn_graph(people(9, 200)[: 200 * count], subject="person")
    assert result.n_edges >= 3 and not result.between.n_edges
    result.save(tmp_path / "result.json")
    between = sn.load_result(tmp_path / "result.json").between
    assert "10 or more subjects" in repr(between) and not between.nodes["degree"].any()


def test_it_prints_saves_and_reaches_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (data := people(150, 10)).to_csv("diary.csv", index=False)
    assert sn.learn_graph(data.drop(columns="person")).between is None
    result = sn.learn_graph("diary.csv", subject="person")
    assert "5 edges in .between" in result.summary() and "Edges between subjects" in repr(result)
    assert "from 150 subjects" in result.between.summary() and result.between.between is None
    assert result.between.plot_edge("x0", "x1").get_title().startswith("an edge, 150")

    assert main(["diary.csv", "--subject", "person", "--out", "r.csv", "--out", "r.json"]) == 0
    loaded = sn.load_result("r.json").between
    assert loaded.edges.equals(result.between.edges) and loaded.nodes.equals(result.between.nodes)
    pd.testing.assert_frame_equal(pd.read_csv("r.between.csv"), loaded.edges, check_dtype=False)
    with pytest.raises(sn.DataError, match="subjects' means"):
        loaded.plot_edge("x0", "x1", data=data)
