"""Every control of every explorer redraws. tests/test_browser.py drives two of them for real."""

import ipywidgets as widgets
import pytest

import sing_nb as sn
from sing_nb.local import evidence, screening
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
    for control in reversed(explorer.controls):
        move(explorer, control)


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_explorers(name):
    explorer = getattr(sn.explorers, name)()
    assert ("missed" in explorer.status.value) == (name != "lorenz96")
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


def test_thresholds_do_not_refit(chain, monkeypatch):
    explorer = sn.explore(chain)
    explorer.controls["method"].value = "n-sing"
    monkeypatch.setattr(fitting, "fit_component", None)
    monkeypatch.setattr(screening, "residualize", None)
    monkeypatch.setattr(evidence, "residualize", None)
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
