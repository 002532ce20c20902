"""The paper's results, each over consecutive seeds."""

import numpy as np
import pytest

import sing_nb as sn
from sing_nb import datasets

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")


def outcomes(draw, draws=25, **options):
    samples = (draw(seed) for seed in range(draws))
    return [sn.compare(sn.sing(data, progress=False, **options), truth) for data, truth in samples]


def butterfly(seed):
    return datasets.butterfly(3000, pairs=5, seed=seed, shuffle=True)


def star(seed):
    return datasets.star(10_000, transformed=True, seed=seed)


def test_degree_3_finds_the_butterfly():
    assert sum(found.exact for found in outcomes(butterfly, degree=3)) >= 24


def test_degree_1_misses_the_butterfly():
    assert sum(len(found.correct) for found in outcomes(butterfly, degree=1)) <= 2


def test_degree_1_finds_the_cdf_nonparanormal():
    found = outcomes(
        lambda seed: datasets.nonparanormal(3000, transform="cdf", seed=seed), degree=1
    )
    assert sum(each.exact for each in found) >= 23


def test_the_transformed_star_needs_degree_2():
    assert sum(found.exact for found in outcomes(star, degree=2)) >= 23
    assert not any(found.exact for found in outcomes(star, degree=1))


@pytest.mark.parametrize("seed", [1, 2])  # the example notebook has seed 0
def test_lorenz96_is_banded(seed):
    data, _ = datasets.lorenz96(seed=seed)
    gap = np.abs(np.subtract.outer(range(15), range(15)))
    distance = np.minimum(gap, 15 - gap)
    found = sn.sing(data, degree=2, offset=0.1, progress=False).adjacency
    assert found[(distance == 1) | (distance == 2)].all() and not found[distance > 3].any()
    assert not sn.sing(data, degree=1, offset=0.1).adjacency[distance == 1].any()


@pytest.mark.parametrize("degree", [1, 2])
def test_cell_data_has_the_edges_that_the_paper_discusses(degree):
    data, _ = datasets.cell_signalling()
    found = sn.sing(data, degree, marginals="log", debias=False, progress=False).adjacency
    assert all(found[i - 1, j - 1] for i, j in [(1, 2), (3, 4), (6, 7), (9, 10)])
    assert found[7, 6] == found[7, 8] == (degree == 2)
