"""Printing, plotting and exporting, and the tables that a result builds."""

import io
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import sing_nb as sn
from sing_nb.results.records import PairList
from sing_nb.results.result import LocalResult

AWKWARD = ["=cost", "<b>", "$x_$", "Größe"]


@pytest.fixture
def result(chain, method):
    return method(chain.set_axis(AWKWARD, axis=1), required=[("$x_$", "Größe")])


def test_names_stay_text_in_html(result):
    html = result._repr_html_()
    assert "<b>" not in html and "&lt;b&gt;" in html and "$x_$" not in html


def test_names_stay_text_in_plots(result):
    plots = [result.plot, result.plot_scores, lambda ax: result.plot_edge("$x_$", "=cost", ax=ax)]
    for plot in plots:
        ax = Figure().subplots()
        assert plot(ax=ax) is ax
        ax.figure.savefig(io.BytesIO(), format="png")
        texts = [*ax.texts, *ax.get_xticklabels(), ax.xaxis.label]
        assert any(
            text.get_text().startswith("$x_$") and not text.get_parse_math() for text in texts
        )


def test_exports(result, tmp_path):
    result.to_csv(tmp_path / "edges.csv")
    table = pd.read_csv(tmp_path / "edges.csv")
    assert {*table["source"], *table["target"]} == {"'=cost", *AWKWARD[1:]}
    np.testing.assert_allclose(table["score"], result.edges["score"])

    result.to_graphml(tmp_path / "graph.graphml")
    graph = nx.read_graphml(tmp_path / "graph.graphml")
    assert list(graph) == AWKWARD
    assert dict(graph.adjacency()) == dict(result.to_networkx().adjacency())
    assert graph.edges["=cost", "<b>"]["score"] == result.score[0, 1]


def test_an_empty_graph_prints_plots_and_exports(method, tmp_path):
    result = method(np.random.default_rng(0).normal(size=(200, 2)))
    assert "No edges were found" in repr(result) and "No edges were found" in result._repr_html_()
    assert [text.get_text() for text in result.plot().texts] == result.names
    assert len(result.plot_scores().get_xticklabels()) == 2
    result.to_csv(tmp_path / "edges.csv")
    assert pd.read_csv(tmp_path / "edges.csv").columns[:3].tolist() == ["source", "target", "score"]


def test_an_unwritable_path_is_a_data_error(chain, tmp_path):
    result = sn.learn_graph(chain)
    for path in (tmp_path, tmp_path / "absent" / "result.json"):
        with pytest.raises(sn.DataError, match="Cannot write"):
            result.save(path)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def patchy():
    """A label that shifts x, and x - y. `early` and `late` are never seen together."""
    rng = np.random.default_rng(0)
    level, (x, y, early, late) = rng.integers(3, size=400), rng.normal(size=(4, 400))
    x += np.array([0, 2, -2])[level]
    early[200:] = late[:200] = np.nan
    y = np.where(np.arange(400) % 4, x + y, np.nan)
    data = dict(diet=np.array(list("uvw"))[level], x=x, y=y, early=early, late=late)
    with pytest.warns(sn.DataWarning, match="Untested"):
        return sn.learn_graph(pd.DataFrame(data), categorical=True, alpha=0.001)


def test_figures_that_mean_nothing_for_a_label_are_absent_everywhere(patchy, tmp_path):
    absent = ["score", "partial_correlation"]
    assert np.isnan(patchy.score[0, 1]) and np.isnan(patchy.partial_correlation[1, 0])
    for matrix in (patchy.score, patchy.partial_correlation, patchy.strength):
        assert not matrix[~patchy.adjacency].any()
    for text in (repr(patchy), patchy._repr_html_()):
        assert "nan" not in text.lower()

    patchy.to_csv(tmp_path / "edges.csv")
    written = pd.read_csv(tmp_path / "edges.csv", keep_default_na=False).set_index("source")
    assert written.loc["diet", absent].tolist() == ["", ""]
    patchy.to_graphml(tmp_path / "graph.graphml")
    for graph in (patchy.to_networkx(), nx.read_graphml(tmp_path / "graph.graphml")):
        assert graph.edges["x", "y"].keys() - graph.edges["diet", "x"].keys() == set(absent)


def test_gaps_and_untested_pairs_are_reported(patchy):
    assert patchy.edges.columns[-2] == "rows"
    assert patchy.edges.set_index("source").loc["x", "rows"] == 300
    assert "25% of the cells missing" in patchy.summary()
    assert patchy.untested_pairs == [("early", "late")] and repr(patchy).count("'early'") == 1
    last = patchy.ranking().iloc[-1]
    assert (last["source"], last["target"]) == ("early", "late") and np.isnan(last["evidence"])


def test_the_summary_says_how_many_more_edges_fdr_would_give():
    data, _ = sn.datasets.mixed_tree(100, d=30)
    strict, loose = sn.learn_graph(data), sn.learn_graph(data, control="fdr")
    assert f"control='fdr' would give {loose.n_edges - strict.n_edges} more" in strict.summary()
    assert "would give" not in loose.summary()


def test_the_ranking_has_every_pair_with_the_edges_first(chain, method):
    with pytest.warns(sn.DataWarning, match="Constant"):
        result = method(chain.assign(flat=1.0))
    ranking = result.ranking()
    assert list(ranking)[:4] == ["source", "target", "evidence", "is_edge"]
    assert len(set(zip(ranking["source"], ranking["target"], strict=True))) == len(ranking) == 10
    assert ranking["evidence"].is_monotonic_decreasing
    assert ranking["is_edge"].tolist() == [True] * 2 + [False] * 8
    assert result.ranking(3).equals(ranking[:3])
    with pytest.raises(sn.DataError, match="limit must be"):
        result.ranking(-1)


def test_nodes_agree_with_the_chain(chain, method):
    result = method(chain)
    nodes = result.nodes
    assert list(nodes.index) == list("abcd") and nodes["degree"].tolist() == [1, 2, 1, 0]
    assert nodes["community"].tolist() == [0, 0, 0, 1]
    np.testing.assert_allclose(nodes["explained"], [1 / 2, 3 / 4, 2 / 3, 0], atol=0.03)
    weights = getattr(result, "strength", result.score) * result.adjacency
    np.testing.assert_allclose(nodes["strength"], weights.sum(axis=0))
    assert result.lagged.empty and result.n_hidden == 0 and result.loadings.shape == (4, 0)


def test_what_a_covariate_explains_is_not_credited_to_the_neighbours(chain):
    result = sn.learn_graph(
        chain[["a", "b"]].add(3 * chain["d"], axis=0).join(chain["d"]), given="d"
    )
    np.testing.assert_allclose(result.nodes["explained"], 1 / 2, atol=0.07)


def test_ten_thousand_variables_need_no_matrix(tmp_path):
    d, count = 10_000, 300
    figures, flags = np.full(count, 0.01), np.ones(count, dtype=bool)
    ends = np.array([np.arange(count), np.arange(count) + d - count])
    pairs = PairList(ends, flags, figures, figures, figures, figures, flags, np.full(count, 50))
    names, options = [f"g{k}" for k in range(d)], {"alpha": 0.05, "control": "fwer"}
    result = LocalResult(
        method="local",
        options=options,
        names=names,
        n_rows=50,
        rows_given=50,
        notes=(),
        pairs=pairs,
    )
    tracemalloc.start()
    try:
        result.save(tmp_path / "result.json")
        loaded = sn.load_result(tmp_path / "result.json")
        repr(loaded), loaded._repr_html_(), loaded.to_networkx()
        assert len(loaded.ranking()) == len(loaded.edges) == count
        assert tracemalloc.get_traced_memory()[1] < d * d / 2  # bytes: half of a matrix of flags
    finally:
        tracemalloc.stop()


def test_only_the_ends_of_an_edge_between_communities_are_bridges():
    precision = np.eye(6) - 0.35 * (np.kron(np.eye(2), np.ones((3, 3))) - np.eye(6))
    precision[2, 3] = precision[3, 2] = -0.2
    data = np.random.default_rng(0).multivariate_normal(np.zeros(6), np.linalg.inv(precision), 3000)
    result = sn.learn_graph(data, alpha=0.001)
    assert result.nodes.columns[-1] == "bridge" and result.strength[2, 3] > 0
    assert result.nodes["bridge"].tolist() == [0, 0, *[result.strength[2, 3]] * 2, 0, 0]
