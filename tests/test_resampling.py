"""`bootstrap` and `select`."""

import numpy as np
import pytest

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


def test_a_degenerate_resample_does_not_end_the_run(chain):
    flags = chain.assign(one=chain["a"] > 0, other=(chain["a"] > 0) ^ (chain.index == 5))
    with pytest.warns(sn.DataWarning, match="Left out .* of 12 resamples.*'one', 'other'"):
        stability = sn.bootstrap(flags, n_resamples=12)
    assert 0 < stability.n_failed < 12 and stability.frequency[1, 2] == 1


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
    [{}, {"alpha": 0.6, "control": "fdr"}, {"required": [(0, 5)], "forbidden": [(1, 2), (0, 3)]}],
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
