"""Every control of every explorer redraws. tests/test_browser.py drives two of them for real."""

import json
import re

import ipywidgets as widgets
import numpy as np
import pandas as pd
import pytest

import sing_nb as sn
from sing_nb.explorers import examples
from sing_nb.explorers.examples import ExampleExplorer
from sing_nb.local import pair_test, screening
from sing_nb.maps import fitting

EXAMPLES = ["butterfly", "nonparanormal", "cubic", "star", "lorenz96", "cell_signalling"]


def shown(explorer):
    assert not explorer.error and explorer.image.value[1:4] == b"PNG"
    return explorer.image.value, explorer.status.value


def move(explorer, name):
    """Set a control to its first other value, and check that something changes."""
    control, before = explorer.controls[name], shown(explorer)
    if isinstance(control, widgets.Checkbox):
        control.value = not control.value
    else:
        control.index = int(control.index == 0)
    assert shown(explorer) != before


@pytest.mark.parametrize("name", ["bound", "transport_map", "ordering"])
def test_theory_explorers(name):
    explorer = getattr(sn.explorers, name)()
    assert explorer.controls
    for control in reversed(explorer.controls):
        move(explorer, control)


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_explorers(name, monkeypatch):
    def start_small(draw_data, sizes, n, degree, **options):  # each docstring runs the real start
        return ExampleExplorer(draw_data, sizes, sizes[1], 1, **options)

    monkeypatch.setattr(examples, "ExampleExplorer", start_small)
    explorer = getattr(sn.explorers, name)()
    assert ("missed" in explorer.status.value) == (name != "lorenz96")
    move(explorer, "n")
    move(explorer, "seed")


def test_the_controls_of_an_example():
    explorer = sn.explorers.star()
    for control in ("pass", "degree", "n", "seed", "c"):
        move(explorer, control)
    explorer.controls["debias"].value = False
    assert explorer.result.options["debias"] is False and explorer.result.options["c"] == 0.25


def test_explore(chain):
    explorer = sn.explore(chain)
    for control in ("control", "alpha", "first", "second", "method", "degree", "c"):
        move(explorer, control)
    explorer.controls["marginals"].value = "normal_scores"
    assert explorer.result.edges.equals(sn.sing(chain, 1, c=0.25, marginals="normal_scores").edges)


def test_explore_offers_the_best_guess_and_shows_probabilities():
    data, _ = sn.datasets.mixed_tree(80, d=12)
    explorer = sn.explore(data)
    cautious = explorer.result.n_edges
    explorer.controls["control"].value = "balanced"
    assert explorer.result.edges.equals(sn.learn_graph(data, control="balanced").edges)
    assert explorer.result.n_edges > cautious and "control='balanced'" in explorer.code
    assert f"probability: {explorer.result.edges['probability'].min():.3g}" in explorer.graph.page


def test_thresholds_do_not_refit(chain, monkeypatch):
    explorer = sn.explore(chain)
    explorer.controls["method"].value = "n-sing"
    monkeypatch.setattr(fitting, "fit_component", None)
    monkeypatch.setattr(screening, "residualize", None)
    monkeypatch.setattr(pair_test, "residualize", None)
    move(explorer, "c")
    explorer.controls["method"].value = "local"
    move(explorer, "alpha")


def test_errors_are_sentences_and_names_stay_text(chain):
    explorer = sn.explore(chain.assign(**{"<b>": chain["a"]}))
    assert "are duplicates" in explorer.error and "&lt;b&gt;" in explorer.status.value

    explorer = sn.explorers.star()
    explorer.controls["n"].value = 100
    explorer.controls["degree"].value = 3
    explorer.controls["degree"].value = 1
    assert shown(explorer) and explorer.result.n_rows == 100


@pytest.fixture
def study(chain):
    rows = chain.index
    patchy = chain.assign(a=chain["a"].where(rows % 7 > 0))
    return patchy.assign(site=np.array(list("xyz"))[rows % 3], who=rows // 40, day=rows % 40)


@pytest.mark.filterwarnings("ignore::sing_nb.DataWarning")
def test_the_line_of_python_repeats_what_is_on_show(study):
    explorer = sn.explore(study)
    assert explorer.result.n_rows == len(study) and "Set aside" in explorer.status.value
    for name, value, expected in [
        ("categorical", ["site"], "categorical=['site']"),
        ("subject", "who", "subject='who'"),
        ("time", "day", "time='day'"),
        ("columns", ["a", "b", "d", "site"], "columns=['a', 'b', 'd', 'site']"),
        ("given", ["d"], "columns=['a', 'b', 'site']"),
        ("hidden", "auto", "hidden='auto'"),
        ("missing", "drop", "missing='drop'"),
    ]:
        explorer.controls[name].value = value
        assert shown(explorer) and expected in explorer.code
        assert repr(eval(explorer.code, {"sn": sn, "data": study})) == repr(explorer.result)


def test_explore_starts_at_its_keywords_and_follows_a_picked_edge(study):
    explorer = sn.explore(study, columns=["a", "b", "c"], alpha=0.03, time=["who", "day"], lags=2)
    assert (
        explorer.code
        == "sn.learn_graph(data, alpha=0.03, columns=['a', 'b', 'c'], time=['who', 'day'], lags=2)"
    )
    before, result = shown(explorer), explorer.result
    explorer._pick(2, 0, lag=2)
    assert [explorer.controls[name].value for name in ("first", "second", "lag")] == ["c", "a", 2]
    assert shown(explorer) != before and explorer.result is result

    counts = np.exp(study[["b", "c", "d"]]).assign(e=study["a"].fillna(0).abs())
    explorer = sn.explore(counts, compositional=["b", "c", "d", "e"])
    assert shown(explorer) and explorer.result.options["compositional"] == ["b", "c", "d", "e"]
    assert "Did you mean 'site'" in sn.explore(study, given="sight").error
    with pytest.raises(sn.DataError, match="no control for 'colour'"):
        sn.explore(study, colour="red")


def nodes_on_page(explorer, column):
    """One column of the nodes' records in the page on show."""
    graph = json.loads(re.search('id="graph"[^>]*>(.*?)</script>', explorer.graph.page)[1])
    text = json.dumps(graph["plot"])
    return json.loads(re.search(rf'\["{column}", (\[[^]]*\])\]', text)[1])


def test_nodes_keep_their_places_until_they_are_rearranged():
    data, _ = sn.datasets.mixed_tree(150, d=8)
    explorer = sn.explore(data, columns=list(data)[:7])
    before, n_edges = dict(explorer._places), explorer.result.n_edges
    drawn = nodes_on_page(explorer, "x")
    explorer.controls["alpha"].value = 1e-6
    assert explorer.result.n_edges < n_edges and nodes_on_page(explorer, "x") == drawn
    explorer.controls["columns"].value = list(data)[1:]
    assert all(np.array_equal(explorer._places[name], before[name]) for name in before)
    explorer.rearrange.click()
    assert {k: tuple(place) for k, place in explorer._places.items()} == explorer.result.layout()


def test_nodes_are_coloured_by_group_and_the_lists_show_every_column(chain):
    data = chain.set_axis(["A1", "A2", "B1", "C1"], axis=1).assign(e=np.sin(chain.index**2))
    explorer = sn.explore(data, groups={"first": ["A1"], "second": ["A2", "B1"]})
    assert explorer.controls["given"].rows == 5
    for colour, expected in [
        ("groups", [0, 1, 1, 2, 2]),
        ("start of the name", [0, 0, 1, 2, 3]),
        ("community", [0, 0, 0, 1, 2]),
        ("nothing", [0] * 5),
    ]:
        explorer.controls["colour"].value = colour
        assert pd.Series(nodes_on_page(explorer, "fill")).factorize()[0].tolist() == expected


def test_messages_name_keywords_and_no_flags(study):
    explorer = sn.explore(study)
    assert any("(--" in note for note in explorer.result.notes)
    assert "=" in explorer.status.value and "--" not in explorer.status.value
    assert "given= names" in sn.explore(study, given="sight").error


def test_explore_takes_a_role_from_the_index_and_shows_the_graph_between_subjects(study):
    explorer = sn.explore(study.set_index("who"), columns=list("bcd"), subject="who")
    move(explorer, "graph")
    assert "from 10 subjects" in explorer.status.value and ").between" in explorer.status.value
