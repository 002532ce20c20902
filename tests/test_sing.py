"""The options of `sing`, `n_sing` and `fit_map`."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

import sing_nb as sn
from sing_nb.arrays import row_blocks
from sing_nb.maps import mle

CHAIN = [("a", "b"), ("b", "c")]


def test_threshold_follows_its_formula(chain):
    result = sn.n_sing(chain, c=2, offset=0.01, growth=lambda n: n**0.1, debias=False)
    np.testing.assert_allclose(result.threshold, 0.01 + 2 * 400**0.1 * result.stderr)
    assert np.array_equal(
        result.adjacency, (result.score > result.threshold) & ~np.eye(4, dtype=bool)
    )

    printed, debiased = sn.n_sing(chain, debias=False), sn.n_sing(chain)
    np.testing.assert_allclose(printed.threshold, np.sqrt(np.log(400)) * printed.stderr)
    assert (debiased.threshold > printed.threshold).all()


def test_degree_1_scores_are_squared_precisions_of_the_transformed_columns(chain):
    result = sn.n_sing(np.exp(chain), degree=1, marginals="log")
    np.testing.assert_allclose(result.score, np.linalg.inv(chain.corr()) ** 2, atol=1e-12)


def test_passes_shrink_the_graph_until_the_last():
    lengths = []
    for seed in range(4):
        data, _ = sn.datasets.butterfly(1500, pairs=4, shuffle=True, seed=seed)
        history = sn.sing(data, degree=3, debias=False, progress=False).history
        changes = np.diff([28, *(step.adjacency.sum() // 2 for step in history)])
        assert (changes[:-1] < 0).all() and changes[-1] >= 0
        assert all(sorted(step.order) == sorted(data) for step in history)
        lengths.append(len(history))
    assert max(lengths) > 2


@pytest.mark.parametrize("ordering", ["best", "min_degree", "min_fill", "given", list("dbca")])
def test_every_ordering_finds_the_chain(chain, ordering):
    result = sn.sing(chain, ordering=ordering)
    assert sn.compare(result, CHAIN).exact
    if not isinstance(ordering, str):
        assert result.history[-1].order == ordering


@pytest.mark.parametrize("ordering", [["d", "b", "flat", "c", "a"], [4, 2, 0, 3, 1]])
def test_an_ordering_passes_over_constant_columns(chain, ordering):
    with pytest.warns(sn.DataWarning, match="Constant"):
        result = sn.n_sing(chain.assign(flat=1.0)[["flat", *"abcd"]], ordering=ordering)
    assert result.history[0].order == list("dbca")


@pytest.mark.parametrize("marginals", ["standardize", "log", "normal_scores"])
def test_the_map_works_in_the_callers_units_and_order(chain, marginals):
    data = 50 + 3 * chain[list("cadb")]
    fitted = sn.sing(data, marginals=marginals).transport_map
    np.testing.assert_allclose(fitted.inverse(fitted.forward(data)), data)
    np.testing.assert_array_equal(
        fitted.log_pdf(data[list("abcd")]), fitted.log_pdf(data.to_numpy())
    )
    np.testing.assert_allclose(np.cov(fitted.sample(4000).T), data.cov(), atol=3)
    assert fitted.hessian_log_pdf(data.to_numpy()[0]).shape == (4, 4)


def test_a_sparse_start_reaches_many_variables():
    z = np.random.default_rng(0).normal(size=(1500, 60))
    for k in range(1, 60):
        z[:, k] += 0.6 * z[:, k - 1]
    band = [(f"x{i}", f"x{i + gap}") for gap in (1, 2) for i in range(60 - gap)]
    assert sn.compare(sn.sing(z, start=band, progress=False), band[:59]).exact


def test_memory_does_not_hold_rows_by_coefficients_by_pairs():
    data, _ = sn.datasets.butterfly(1000, pairs=6)
    tracemalloc.start()
    result = sn.n_sing(data, debias=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 1000 * result.transport_map.n_coefficients * 12 * 12 / 20


def test_a_design_that_is_not_kept_gives_the_same_fit(chain, monkeypatch):
    kept = sn.fit_map(chain, 3).log_pdf(chain)
    monkeypatch.setattr(mle, "_KEPT_CELLS", 0)
    np.testing.assert_array_equal(sn.fit_map(chain, 3).log_pdf(chain), kept)


@pytest.mark.parametrize("module", ["maps.mle", "maps.derivatives", "graphs.hessian"])
def test_blocks_of_rows_add_up_to_the_whole(chain, module, monkeypatch):
    whole = sn.n_sing(chain, degree=3)
    monkeypatch.setattr(
        f"sing_nb.{module}.row_blocks", lambda n, width, cells: row_blocks(n, width, cells=1)
    )
    assert len(row_blocks(len(chain), 1, cells=1)) > 2
    blocked = sn.n_sing(chain, degree=3)
    for name in ("score", "stderr", "threshold"):
        np.testing.assert_allclose(getattr(blocked, name), getattr(whole, name), rtol=1e-6)


def test_a_fit_that_does_not_converge_names_its_variable(chain, monkeypatch):
    monkeypatch.setattr(mle, "_MAX_STEPS", 1)
    with pytest.raises(sn.FitError, match="The fit of 'a' did not converge"):
        sn.sing(chain, degree=3)


def test_a_variable_that_another_determines_is_reported(chain):
    standard = (chain["a"] - chain["a"].mean()) / chain["a"].std(ddof=0)
    with pytest.raises(sn.FitError, match="The fit of 'square' has a singular Fisher"):
        sn.sing(chain.assign(square=standard**2), basis="hermite_polynomial")


def test_impossible_sizes_are_refused_with_numbers():
    rng = np.random.default_rng(0)
    with pytest.raises(
        sn.DataError, match=r"286 coefficients.*429 rows.*has 200.*Lower the degree"
    ):
        sn.sing(rng.normal(size=(200, 10)), degree=3)
    with pytest.raises(sn.DataError, match=r"needs about [\d,.]+ GB.*learn_graph"):
        sn.sing(pd.DataFrame(rng.normal(size=(4000, 1000))), degree=1)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"degree": 0}, "at least 1"),
        ({"c": -1}, "at least 0"),
        ({"offset": np.nan}, "finite"),
        ({"growth": "log"}, "growth"),
        ({"basis": "splines"}, "'hermite_function'"),
        ({"marginals": "rank"}, "'normal_scores'"),
        ({"marginals": "log"}, "'a', 'b', 'c', 'd'.*'normal_scores'"),
        ({"ordering": "metis"}, "'min_fill'"),
        ({"ordering": ["a", "b"]}, "every column once"),
        ({"start": [("a", "z")]}, "'z'"),
        ({"debias": "no"}, "True or False"),
    ],
)
def test_bad_options_say_what_is_allowed(chain, option, message):
    with pytest.raises(sn.DataError, match=message):
        sn.sing(chain, **option)


@pytest.mark.parametrize(
    "parents", [[[], [0]], [[1], [0], [], []], [[0], [], [], []], [[], [9], [], []], 3]
)
def test_bad_parents_are_refused(chain, parents):
    with pytest.raises(sn.DataError, match="parents"):
        sn.fit_map(chain, parents=parents)
