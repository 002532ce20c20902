"""Hidden causes and compositions: right graphs as the rows grow, undecided pairs, clear refusals."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sing_nb as sn
from sing_nb.cli.flags import parse
from sing_nb.context import uncertainty
from sing_nb.context.composition import undo_totals
from sing_nb.context.hidden import count_factors, standardized
from sing_nb.data.build import as_table
from sing_nb.stats.basis import normal_scores

import compositions
import troubles
from compositions import taxa
from design_families import faint_hidden, similar_hidden, two_hidden
from designs import BASES
from hidden_families import study

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.DataWarning", "error::RuntimeWarning")


def errors(frame, truth, keywords):
    """How many edges are missed, and how many are false."""
    found = sn.compare(sn.learn_graph(frame, **keywords), truth)
    return len(found.missed), len(found.false)


def count(data):
    scores = standardized(np.array([normal_scores(column) for column in data.to_numpy().T]))
    return count_factors(scores, np.arange(len(scores)), most=5)[0]


def test_many_rows_leave_the_graph_right():
    cells = [
        ("one cause", "Gaussian cycles"),
        ("one cause", "skewed chain"),
        ("two causes", "curved hubs"),
        ("counts", "curved tree"),
        ("counts, age and batch", "Gaussian cycles"),
    ]
    missed, false = np.sum([errors(*study(*cell, n=8000, d=20)) for cell in cells], axis=0)
    assert missed <= 3 and false <= 3  # Of 114 edges. A normal draw leaves about a hundred false.


def test_independent_columns_rarely_get_an_edge():
    with_edge = 0
    for seed in range(20):
        rng = np.random.default_rng(seed)
        driven = rng.gamma(2, size=(300, 10)) + 1.5 * rng.normal(size=(300, 1))
        with_edge += sn.learn_graph(driven, hidden=1).n_edges > 0
        with_edge += sn.learn_graph(taxa("counts", seed, d=10), compositional=True).n_edges > 0
    assert with_edge <= 6  # At a true 5%, more has a chance of 0.3%.


def test_undecided_pairs_are_those_that_the_allowance_costs(monkeypatch, tmp_path):
    def pairs(result):
        return set(zip(result.edges["source"], result.edges["target"], strict=True))

    frame = taxa("shares to two decimals", 2, n=3000, chained=5).assign(flat=1.0).iloc[:, ::-1]
    result = sn.learn_graph(frame, compositional=True)
    monkeypatch.setattr(uncertainty, "_MISFIT_SHARE", 0)
    trusting = sn.learn_graph(frame, compositional=True)
    assert result.undecided_pairs and set(result.undecided_pairs) == pairs(trusting) - pairs(result)
    assert f"Undecided: {len(result.undecided_pairs)} pair" in repr(result)
    assert not trusting.undecided_pairs and "Undecided" not in repr(trusting)
    result.save(tmp_path / "taxa.json")
    assert sn.load_result(tmp_path / "taxa.json").undecided_pairs == result.undecided_pairs


@pytest.mark.parametrize("effect", [np.positive, np.abs, lambda hub: np.sin(2 * hub)])
def test_auto_does_not_take_an_observed_hub_for_a_hidden_cause(effect):
    values = np.random.default_rng(0).normal(size=(800, 12))
    values[:, 1:] += 1.3 * effect(values[:, :1])
    result = sn.learn_graph(values, hidden="auto")
    assert result.n_hidden == 0 and result.edges.equals(sn.learn_graph(values).edges)
    assert sn.learn_graph(values[:, 1:], hidden="auto").n_hidden == 1


@pytest.mark.parametrize(
    ("base", "seed"), [("curved tree", 800), ("curved tree", 809), ("skewed tree", 804)]
)
def test_many_rows_of_curved_links_do_not_hide_a_cause(base, seed):
    assert count(two_hidden(seed, BASES[base], 10_000, 20).data) == 2


@pytest.mark.parametrize("rows", [10_000, 60_000])
def test_faint_and_similar_causes_are_counted(rows):
    designs = (faint_hidden, similar_hidden, two_hidden)
    studies = [make(0, base, rows, 20) for make in designs for base in BASES.values()]
    assert sum(count(each.data) != each.n_hidden for each in studies) <= 2  # Of twelve.
    assert sum(count(base(rows, 20, 0)[0]) for base in BASES.values()) <= 1


def test_a_cause_too_faint_to_count_makes_no_edges():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(60_000, 8)) + 0.15 * rng.normal(size=(60_000, 1))
    values[:, 1] += 0.1 * values[:, 0]
    result = sn.learn_graph(values, hidden="auto")
    assert result.n_hidden == 0 and result.n_edges == 1 and result.adjacency[0, 1]
    assert len(result.undecided_pairs) > 10


@pytest.mark.parametrize("seed", range(3))
def test_a_cause_is_told_from_a_hub_beside_it(seed):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(1000, 16))
    values[:, 1:8] += values[:, :1]
    values += rng.normal(size=(1000, 1)) * rng.uniform(0.5, 1.1, 16)
    hub = nx.star_graph([str(k) for k in range(8)])
    missed, false = errors(pd.DataFrame(values), hub, {"hidden": "auto"})
    assert missed == 0 and false <= 1


@pytest.mark.parametrize("seed", range(3))
def test_gaps_make_no_cause_and_hide_none(seed):
    tight = troubles.with_gaps(troubles.chain(seed, rho=0.9), seed)
    assert sn.learn_graph(tight, hidden="auto").n_hidden == 0
    cause = np.random.default_rng([seed, 9]).normal(size=(600, 1))
    driven = troubles.with_gaps(troubles.chain(seed, rho=0.3) + cause, seed)
    assert sn.learn_graph(driven, hidden="auto").n_hidden == 1


def test_a_cause_that_is_left_over_is_named():
    frame = study("two causes", "curved tree", n=800)[0]
    assert any("above result.n_hidden" in note for note in sn.learn_graph(frame, hidden=1).notes)
    assert not sn.learn_graph(frame, hidden=2).notes


def test_a_cause_behind_coarse_answers_is_doubted():
    values = np.random.default_rng(0).normal(size=(500, 11))
    answers = (values[:, 1:] + values[:, :1]).round().clip(-2, 2)
    assert any("few distinct values" in note for note in sn.learn_graph(answers, hidden=1).notes)


def test_more_columns_than_rows():
    frame, truth, keywords = study("one cause", "skewed chain", n=60, d=70)
    result = sn.learn_graph(frame, **keywords)
    assert result.n_hidden == 1 and result.n_edges >= 10
    assert len(sn.compare(result, truth).false) <= 2


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.dirichlet(np.full(8, 0.5), 600),
        lambda rng: compositions.counts(np.tile(rng.lognormal(size=24), (300, 1)), rng),
        lambda rng: taxa("shares of shallow counts", 0, d=24),
        lambda rng: taxa("log-ratios of shallow counts", 0, d=24),
        lambda rng: taxa("shares, absent parts", 0, d=24),
    ],
)
def test_independent_taxa_give_at_most_one_edge(draw):
    result = sn.learn_graph(draw(np.random.default_rng(0)), compositional=True)
    assert result.n_edges <= 1 and not any("some edges may be false" in x for x in result.notes)


def test_other_columns_and_gaps_stay_as_they_are():
    rng = np.random.default_rng(0)
    frame = taxa("counts", 0, d=24)
    frame = frame.assign(age=rng.integers(20, 80, 300), sex=rng.integers(2, size=300))
    frame.iloc[0, :24], frame.iloc[1, 3] = 0, np.nan
    table = as_table(frame, missing="use")
    undone, correction, notes = undo_totals(table, True, 0)
    assert np.array_equal(undone.values[24:], table.values[24:]) and not correction[24:].any()
    assert np.isnan(undone.values[:24, 0]).all() and np.isnan(undone.values).sum() == 25
    assert "'age', 'sex'" in notes[0] and "1 of 300 rows are zero" in notes[1]


@pytest.mark.parametrize("lift", [1, 20, 150])
def test_an_abundant_part_is_never_left_out(lift):
    rng = np.random.default_rng(0)
    amounts = rng.lognormal(rng.normal(size=15), 0.9, (3000, 15)) * [lift, *[1] * 14]
    frame = pd.DataFrame(compositions.counts(amounts, rng, depth=20_000, spread=0.3))
    table = as_table(frame.assign(age=rng.integers(20, 80, 3000)))
    _, correction, notes = undo_totals(table, True, 0)
    assert correction.any(axis=1).tolist() == [True] * 15 + [False] and "'age'" in notes[0]


def test_an_income_that_rules_the_total_is_named():
    rng = np.random.default_rng(0)
    frame = taxa("counts", 0).assign(income=rng.lognormal(11, 0.6, 300).round())
    assert "'income' was taken as a part" in undo_totals(as_table(frame), True, 0)[2][-1]


def test_each_whole_gets_its_own_scale(tmp_path):
    frame, truth, keywords = study("two wholes", "Gaussian cycles", n=1500)
    result = sn.learn_graph(frame, **keywords)
    found = sn.compare(result, truth)
    assert len(found.missed) <= 4 and len(found.false) <= 1 and not result.notes
    assert any("each whole" in note for note in sn.learn_graph(frame, compositional=True).notes)
    wholes = keywords["compositional"]
    turned = sn.learn_graph(frame.iloc[:, ::-1], compositional=[x[::-1] for x in wholes[::-1]])
    assert np.allclose(result.p_values, turned.p_values[::-1, ::-1])
    result.save(tmp_path / "taxa.json")
    assert sn.load_result(tmp_path / "taxa.json").options["compositional"] == wholes
    assert result.plot_edge(*result.edges.iloc[0, :2]) is not None


@pytest.mark.parametrize(
    ("flags", "value"),
    [
        (["a,b,c"], ["a", "b", "c"]),
        (["a", "b", "c"], ["a", "b", "c"]),
        (["a,b,c", "d,e,f"], [["a", "b", "c"], ["d", "e", "f"]]),
    ],
)
def test_each_flag_names_a_whole(flags, value):
    assert parse(["t.csv", *(f"--compositional={names}" for names in flags)]).compositional == value


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("v0", "True or a list of names"),
        (["v0", ["v1", "v2"]], "a list of such lists"),
        (["v0", "w"], "names 'w'"),
        (["v0", "v1"], "at least 3 columns"),
        ([["v0", "v1", "v2"], ["v3"]], "at least 3 columns"),
        ([["v0", "v1", "v2"], ["v2", "v3", "v4"]], "'v2' in more than one whole"),
        (True, "counts, shares or log-ratios"),
    ],
)
def test_a_table_without_a_composition_is_refused(value, message):
    with pytest.raises(sn.DataError, match=message):
        sn.learn_graph(troubles.chain(0, n=100, d=5), compositional=value)
