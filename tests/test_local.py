"""`learn_graph`: accuracy, calibration and invariance. The benchmarks measure them more finely."""

import numpy as np
import pytest
from scipy import stats

import sing_nb as sn
from sing_nb.local.conditioning import Columns, Sample
from sing_nb.local.regression import residualize

import families

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")


def compared(draw, n, seeds):
    samples = (draw(n, seed) for seed in seeds)
    return [sn.compare(sn.learn_graph(data, progress=False), truth) for data, truth in samples]


def too_many(alarms, tables):
    """Whether this many tables with a false edge would be a one-in-a-thousand event at 5%."""
    return stats.binom.sf(alarms - 1, tables, 0.05) < 0.001


@pytest.mark.parametrize(("share", "draws", "target"), [(1, 5, 0.98), (0.25, 15, 0.87)])
def test_mean_f1_over_the_six_families(share, draws, target):
    found = [compared(draw, int(share * n), range(draws)) for n, draw in families.STANDARD.values()]
    assert np.mean([[each.f1 for each in family] for family in found]) >= target
    assert not too_many(sum(bool(each.false) for family in found for each in family), 6 * draws)


@pytest.mark.parametrize("name", families.FURTHER)
def test_further_families(name):
    n, draw = families.FURTHER[name]
    assert np.mean([each.f1 for each in compared(draw, n, range(3))]) >= 0.95


@pytest.mark.parametrize("n", [25, 300])
def test_independent_columns_rarely_get_an_edge(n):
    alarms = 0
    for seed in range(150):
        data, _ = families.independent(n, seed)
        data = data.loc[:, ~data.rank().T.duplicated()]
        alarms += sn.learn_graph(data).adjacency.any()
    assert not too_many(alarms, 150)


@pytest.mark.parametrize(
    "link",
    [
        lambda c, e: c**2 + 0.2 * e,
        lambda c, e: np.abs(c) + 0.15 * e,
        lambda c, e: c * e,
        lambda c, e: c + e > 0,
    ],
    ids=["square", "kink", "spread", "binary"],
)
def test_dependence_does_not_leak_past_a_shared_cause(link):
    alarms = 0
    for seed in range(20):
        cause, *noises = np.random.default_rng(seed).normal(size=(3, 4000))
        alarms += sn.learn_graph(
            np.column_stack([*(link(cause, e) for e in noises), cause])
        ).adjacency[0, 1]
    assert not too_many(alarms, 20)


@pytest.mark.parametrize("surplus", range(1, 25))
def test_a_balanced_flag_has_one_feature_six_times(surplus):
    """Every function of two values is the same up to scale, so anything else is rounding."""
    n, rng = 5000, np.random.default_rng(surplus)
    flag = rng.permutation(n) < n // 2 + surplus
    columns = (flag, rng.normal(size=n), rng.poisson(1, n))
    columns = Columns.of(Sample(np.array(columns, dtype=float), np.zeros(3, dtype=bool), 3))
    [(_, residuals)] = residualize(columns, [([0], columns.setting([0], [1, 2]))])
    features = residuals.features[0][0, :, 0]
    assert features[0].any()  # an almost constant shape may be dropped, but never the location
    for feature in features[features.any(axis=1)]:
        assert abs(feature @ features[0]) / n > 0.9999


def test_cell_data():
    cells, consensus = sn.datasets.cell_signalling()
    found = sn.compare(sn.learn_graph(cells[:853]), consensus)
    assert len(found.correct) >= 9 and len(found.false) <= 1

    copies = (
        cells[:853].sample(frac=1, random_state=seed, ignore_index=True) for seed in range(10)
    )
    joined = (
        sn.learn_graph(cells[:853].join(copy.add_suffix("'")), progress=False) for copy in copies
    )
    assert not too_many(sum(result.adjacency[:11, 11:].any() for result in joined), 10)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("draw", [families.discrete, families.colliders])
def test_column_order_and_increasing_maps_change_nothing(draw, seed):
    data, _ = draw(300, seed)
    order = np.random.default_rng(seed).permutation(12)
    plain, changed = sn.learn_graph(data), sn.learn_graph(np.exp(5 * data.iloc[:, order]))
    for matrix in ("adjacency", "p_values", "score", "strength"):
        assert np.array_equal(
            getattr(plain, matrix)[np.ix_(order, order)], getattr(changed, matrix)
        )


def test_more_columns_than_rows():
    data, truth = sn.datasets.mixed_tree(150, d=200, shuffle=True)
    found = sn.compare(sn.learn_graph(data, progress=False), truth)
    assert found.precision > 0.95 and found.recall > 0.5


def test_a_long_table_first_grows_on_a_part_of_its_rows():
    data, truth = sn.datasets.mixed_tree(3500, d=60, shuffle=True)
    assert sn.compare(sn.learn_graph(data, progress=False), truth).f1 >= 0.98


def test_p_values_decide_the_graph_and_fdr_is_more_generous():
    counts = []
    for seed in range(5):
        data, _ = sn.datasets.nonparanormal(200, seed=seed)
        strict, usual = sn.learn_graph(data, alpha=0.001), sn.learn_graph(data)
        generous = [sn.learn_graph(data, alpha=alpha, control="fdr") for alpha in (0.05, 0.6)]
        assert np.array_equal(strict.p_values, usual.p_values)
        counts.append([len(result.edges) for result in (strict, usual, *generous)])
        for result in (strict, usual, *generous):
            assert np.array_equal(result.adjacency, result.p_values <= result.options["alpha"])
            assert np.array_equal(result.adjacency, result.score > 0)
    assert (np.diff(counts) >= 0).all() and (np.diff(np.sum(counts, axis=0)) > 0).all()


def test_the_edge_table_tells_gaussian_edges_from_the_others(chain):
    chain["e"] = chain["d"] * np.random.default_rng(2).normal(size=400)
    edges = sn.learn_graph(chain).edges.set_index(["source", "target"])
    assert edges["gaussian_missed"].to_dict() == {
        ("a", "b"): False,
        ("b", "c"): False,
        ("d", "e"): True,
    }
    assert edges.loc[("b", "c"), "partial_correlation"] == pytest.approx(np.sqrt(0.5), abs=0.07)
    assert edges["strength"].is_monotonic_decreasing


def test_forbidding_a_true_edge_makes_no_false_one(chain):
    assert sn.compare(sn.learn_graph(chain, forbidden=[("a", "b")]), [("b", "c")]).exact


def test_empty_and_full_graphs_come_with_advice():
    rng = np.random.default_rng(0)
    noise = rng.normal(size=(1500, 4))
    assert "control='fdr'" in repr(sn.learn_graph(noise, alpha=1e-4))
    assert "common cause" in repr(sn.learn_graph(noise + rng.normal(size=(1500, 1))))


def test_columns_with_the_same_ranks_are_named(chain):
    with pytest.raises(sn.DataError, match="'a', 'decay' are duplicates up to a monotone function"):
        sn.learn_graph(chain.assign(decay=np.exp(-chain["a"])))


@pytest.mark.parametrize("option", [{"alpha": 0}, {"alpha": 5}, {"control": "holm"}])
def test_bad_options(chain, option):
    with pytest.raises(sn.DataError, match=f"{next(iter(option))} must be"):
        sn.learn_graph(chain, **option)
