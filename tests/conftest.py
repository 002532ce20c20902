import matplotlib
import numpy as np
import pandas as pd
import pytest

import sing_nb as sn

matplotlib.use("agg")


def pytest_make_parametrize_id(val, argname):
    """Workbooks and archives hold the time of writing, and workers must agree on the tests' names."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(autouse=True)
def close_figures():
    yield
    from matplotlib import pyplot

    pyplot.close("all")


@pytest.fixture
def chain():
    """a - b - c, and d on its own. The noises are made exactly uncorrelated, so chance adds little."""
    z = np.random.default_rng(1).normal(size=(400, 4))
    z = 20 * np.linalg.qr(z - z.mean(axis=0))[0]
    z[:, 1] += z[:, 0]
    z[:, 2] += z[:, 1]
    return pd.DataFrame(z, columns=list("abcd"))


@pytest.fixture(params=["learn_graph", "sing", "n_sing"])
def method(request):
    return getattr(sn, request.param)
