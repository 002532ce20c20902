"""`bootstrap` and `select`."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import sing_nb as sn


def test_bootstrap_separates_edges_from_other_pairs(chain, method):
    stability = sn.bootstrap(chain, n_resamples=10, method=method)
    assert stability.frequency[0, 1] == stability.frequency[2, 1] == 1
    assert stability.frequency.sum() / 2 < 2.5 and stability.edges["in_result"][:2].all()


def test_bootstrap_is_seeded_and_passes_options_on(chain):
    def frequency(seed):
        return sn.bootstrap(chain, 10, method="sing", degree=1, c=0.1, seed=seed).frequency

    assert np.array_equal(frequency(1), frequency(1)) and not np.array_equal(
        frequency(1), frequency(2)
    )
    with pytest.raises(sn.DataError, match="no option 'degree'"):
        sn.bootstrap(chain, degree=2)


@pytest.mark.filterwarnings("ignore:Near copies")
def test_a_degenerate_resample_does_not_end_the_run(chain):
    flags = chain.assign(one=chain["a"] > 0, other=(chain["a"] > 0) ^ (chain.index == 5))
    with pytest.warns(sn.DataWarning, match="Left out .* of 12 resamples.*'one', 'other'"):
        stability = sn.bootstrap(flags, n_resamples=12)
    assert 0 < stability.n_failed < 12 and stability.frequency[1, 2] == 1


def test_more_resamples_than_memory_holds_are_refused_at_once(chain):
    with pytest.raises(sn.DataError, match="Lower n_resamples"):
        sn.bootstrap(chain, 10**12)


def test_an_interrupt_stops_the_run(chain):
    calls = []

    def interrupted(table, n_jobs, progress, seed):
        calls.append(table.n_rows)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return sn.learn_graph(table)

    with pytest.raises(KeyboardInterrupt):
        sn.bootstrap(chain, method=interrupted)
    assert calls == [400, 253, 253]


def test_select_shuffles_its_folds_and_prefers_the_true_degree():
    data, _ = sn.datasets.nonparanormal(600, d=4, transform="none")
    with pytest.warns(sn.DataWarning, match="Consecutive rows"):
        selection = sn.select(data.sort_values("Z1"), degrees=[1, 3], cs=[1, 2], folds=3)
    assert selection.degree == selection.result.options["degree"] == 1 and len(selection.table) == 4
    gaussian = -0.5 * np.linalg.slogdet(2 * np.pi * np.e * data.cov())[1]
    assert selection.table["log_likelihood"].max() == pytest.approx(gaussian, abs=0.1)


def test_select_leaves_out_a_degree_that_the_rows_cannot_support(chain):
    with pytest.warns(sn.DataWarning, match="Degree 3 was left out.*needs at least 53 rows"):
        assert sn.select(chain[:60], degrees=[1, 3], folds=3).degree == 1


def test_progress_goes_to_standard_error(chain, capsys):
    sn.bootstrap(chain, 2, progress=True)
    sn.select(chain, [1], [1], folds=2, progress=True)
    shown = capsys.readouterr()
    assert (
        all(label in shown.err for label in ("learn_graph", "bootstrap", "select", "sing"))
        and not shown.out
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"alpha": 0.6, "control": "fdr"},
        {"control": "balanced"},
        {"required": [(0, 5)], "forbidden": [(1, 2), (0, 3)]},
    ],
)
def test_skipping_the_scores_changes_no_frequency(options, seed):
    data, _ = sn.datasets.mixed_tree(150, d=6, shuffle=True, seed=seed)
    data.insert(4, "flat", 1.0)

    def in_full(table, n_jobs, progress, seed):
        return sn.learn_graph(table, **options)

    with pytest.warns(sn.DataWarning, match="Constant"):
        quick = sn.bootstrap(data, 4, **options)
        plain = sn.bootstrap(data, 4, method=in_full)
    assert quick.frequency.any() and np.array_equal(quick.frequency, plain.frequency)


def test_constraints_from_an_iterator_reach_every_resample(chain, method):
    pairs = {"required": iter([("a", "c")]), "forbidden": zip("a", "b", strict=True)}
    stability = sn.bootstrap(chain, 3, method=method, **pairs)
    assert (stability.frequency[0, 2], stability.frequency[0, 1]) == (1, 0)


@pytest.mark.parametrize("fraction", [0.3, 0.85])
def test_intervals_have_the_width_of_the_full_sample(fraction):
    """For a Gaussian pair, Fisher's interval for the correlation gives one for the strength."""
    widths = []
    for x, noise in np.random.default_rng(0).normal(size=(4, 2, 1000)):
        stability = sn.bootstrap(np.array([x, 0.6 * x + 0.8 * noise]).T, 20, fraction=fraction)
        low, strength, high = stability.edges.loc[0, ["low", "strength", "high"]]
        assert low < strength == stability.result.strength[0, 1] < high
        widths.append(np.arccosh(np.exp(high)) - np.arccosh(np.exp(low)))
    assert np.mean(widths) == pytest.approx(2 * stats.t.ppf(0.975, 19) / np.sqrt(1000), rel=0.25)


def test_a_hub_keeps_its_rank_and_its_equal_leaves_do_not():
    hub, *noises = np.random.default_rng(0).normal(size=(6, 400))
    stability = sn.bootstrap(np.array([hub, *(hub + noise for noise in noises)]).T, 15)
    nodes = stability.nodes
    assert nodes.iloc[0, 1:].tolist() == [1, 1, 1] and nodes.index[0] == "x0"
    assert (nodes["rank_high"] - nodes["rank_low"])[1:].mean() > 2
    assert stability.order_stability > 0.9
    assert len(stability.plot_intervals(limit=3).get_yticks()) == 3
    assert stability.plot_nodes().get_yticklabels()[0].get_text() == "x0"


def test_an_empty_graph_prints_plots_and_exports(chain, tmp_path):
    stability = sn.bootstrap(chain[["a", "d"]], 1, alpha=1e-6)
    assert repr(stability).startswith("0 pairs") and np.isnan(stability.order_stability)
    assert stability.lagged.empty and stability.nodes["rank_high"].tolist() == [2, 2]
    stability.plot(), stability.plot_intervals(), stability.plot_nodes()
    stability.to_csv(tmp_path / "edges.csv")
    assert (tmp_path / "edges.csv").read_text().startswith("source,target,frequency,in_result,")


def test_gaps_are_used_by_the_local_method_and_dropped_by_sing(chain):
    patchy = chain.mask(np.random.default_rng(0).random(chain.shape) < 0.05)
    assert sn.bootstrap(patchy, 2).result.n_rows == 400
    with pytest.warns(sn.DataWarning, match="Dropped"):
        assert sn.bootstrap(patchy, 2, method="sing", degree=1).result.n_rows == len(
            patchy.dropna()
        )
    for keyword in [{"missing": "use"}, {"given": "d"}]:
        with pytest.raises(sn.DataError, match="learn_graph"):
            sn.bootstrap(patchy, 2, method="sing", **keyword)


def test_subjects_are_drawn_whole_so_that_their_differences_widen_the_interval():
    rng = np.random.default_rng(0)
    person, (x, noise) = np.repeat(range(20), 40), rng.normal(size=(2, 800))
    data = pd.DataFrame({"x": x, "y": np.linspace(-1, 3, 20)[person] * x + noise})
    whole = sn.bootstrap(data.assign(person=person), 20, subject="person")
    by_row = sn.bootstrap(data.sample(frac=1, random_state=0), 20)
    widths = [(each.edges["high"] - each.edges["low"])[0] for each in (whole, by_row)]
    assert "65% of the 20 subjects" in whole.summary() and widths[0] > 1.5 * widths[1]


def test_blocks_of_time_keep_the_links_across_steps():
    a, b, c = np.random.default_rng(0).normal(size=(3, 400))
    b[2:] += a[:-2]
    data = pd.DataFrame({"a": a, "b": b, "c": c + a, "day": range(400)}).sample(
        frac=1, random_state=0
    )
    stability = sn.bootstrap(data, 5, time="day", lags=2)
    assert stability.lagged.iloc[0].tolist() == ["a", "b", 2, 1.0, True]
    assert stability.frequency[0, 2] == 1 and "blocks of time" in repr(stability)
