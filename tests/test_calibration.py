"""Error rates and probabilities mean what they say.

A rate of 5% needs thousands of tables to measure. The same p-values are therefore read at a generous
level, where two hundred tables notice a factor of two.
"""

from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sing_nb as sn
from sing_nb.cli import main
from sing_nb.local import multiplicity, search

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")
GENEROUS = 0.5
EXACT = 1 - np.exp(-GENEROUS)  # the chance of a false edge from exact, independent p-values


def gaussian(graph, n, seed):
    """Rows whose precision has this graph, as huge's generator draws them."""
    links = 0.3 * nx.to_numpy_array(graph)
    precision = links + (0.2 - np.linalg.eigvalsh(links)[0]) * np.eye(len(links))
    rows = np.random.default_rng(seed).multivariate_normal(
        0 * links[0], np.linalg.inv(precision), n
    )
    return pd.DataFrame(rows).add_prefix("Z"), nx.relabel_nodes(graph, "Z{}".format)


def share_with_a_false_edge():
    """On Gaussian tables, where the tests have the least to spare."""
    graphs = [nx.path_graph(12), nx.empty_graph(15)] * 100
    tables = (gaussian(graph, 200, seed) for seed, graph in enumerate(graphs))
    found = (sn.compare(sn.learn_graph(data, alpha=GENEROUS), truth) for data, truth in tables)
    return np.mean([bool(each.false) for each in found])


def test_false_edges_are_no_more_frequent_than_alpha_allows():
    assert EXACT / 2 < share_with_a_false_edge() < EXACT


def test_that_check_notices_p_values_that_are_halved(monkeypatch):
    monkeypatch.setattr(multiplicity, "_SAFETY", multiplicity._SAFETY / 2)
    assert share_with_a_false_edge() > EXACT


@cache
def faint_graphs():
    """Results at `fdr` and their truths, on graphs with hubs, with triangles and with neither."""
    graphs = [
        *(nx.disjoint_union_all([nx.star_graph(14)] * 3) for _ in range(4)),
        *(nx.watts_strogatz_graph(45, 4, 0.1, seed) for seed in range(4)),
        *(nx.gnm_random_graph(45, 60, seed) for seed in range(4)),
    ]
    drawn = [gaussian(graph, 120, seed) for seed, graph in enumerate(graphs)]
    return [(sn.learn_graph(data, control="fdr"), data, truth) for data, truth in drawn]


def test_fdr_holds_the_false_share_and_finds_hubs():
    found = [sn.compare(result, truth) for result, _, truth in faint_graphs()]
    assert np.mean([1 - each.precision for each in found]) < 0.08
    assert np.mean([each.f1 for each in found[:4]]) > 0.8


def test_probabilities_match_the_share_of_true_edges():
    pairs = pd.concat(
        (ranking := result.ranking()).assign(
            true=[truth.has_edge(*pair) for pair in ranking[["source", "target"]].to_numpy()]
        )
        for result, _, truth in faint_graphs()
    )
    bins = pairs.groupby(pd.cut(pairs["probability"], [0, 0.1, 0.4, 0.8, 1]))
    assert bins.size().min() > 50
    assert np.allclose(bins["true"].mean(), bins["probability"].mean(), atol=0.12)


def test_the_best_guess_claims_the_most_probable_pairs_and_scores_higher():
    gains = []
    for cautious, data, truth in faint_graphs()[4::2]:
        best = sn.learn_graph(data, control="balanced")
        ranking = best.ranking()
        assert ranking["is_edge"][: best.n_edges].mean() > 0.97
        assert np.array_equal(ranking["probability"], cautious.ranking()["probability"])
        gains.append(sn.compare(best, truth).f1 - sn.compare(cautious, truth).f1)
    assert np.mean(gains) > 0.05


def test_the_best_guess_at_noise_is_nearly_empty():
    tables = (np.random.default_rng(seed).normal(size=(200, 20)) for seed in range(10))
    assert np.mean([sn.learn_graph(data, control="balanced").n_edges for data in tables]) < 1.5


def test_a_sparse_result_names_the_best_guess_and_every_face_gives_it(tmp_path):
    _, data, _ = faint_graphs()[-1]
    best = sn.learn_graph(data, control="balanced")
    assert "control='balanced'" in repr(sn.learn_graph(data)) and "more edges" not in repr(best)
    estimator = sn.GraphEstimator(control="balanced").fit(data)
    assert np.array_equal(estimator.probability_, best.probability)
    data.to_csv(table := tmp_path / "table.csv", index=False)
    assert not main(
        [str(table), "--control", "balanced", "--out", str(saved := tmp_path / "r.json")]
    )
    assert sn.compare(sn.load_result(saved), best).exact


def test_no_pair_is_tested_more_than_four_times(monkeypatch):
    """Many near copies of a few profiles make every pair look like an edge to the screen."""
    asked, answer_all = [], search.answer_all

    def counting(workers, questions):
        asked.extend((question.i, question.j) for question in questions)
        return answer_all(workers, questions)

    monkeypatch.setattr(search, "answer_all", counting)
    rng = np.random.default_rng(0)
    data = rng.normal(size=(7, 60))[rng.integers(7, size=190)] + 0.4 * rng.normal(size=(190, 60))
    sn.learn_graph(data)
    assert 60 < len(asked) < 1770 and pd.Series(asked).value_counts().max() <= 4
