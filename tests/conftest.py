import subprocess
from contextlib import contextmanager, suppress

import matplotlib
import numpy as np
import pandas as pd
import psutil
import pytest

import sing_nb as sn

matplotlib.use("agg")


def pytest_make_parametrize_id(val, argname):
    """Workbooks and archives hold the time of writing, and workers must agree on the tests' names."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session")
def child_process():
    """Like `with subprocess.Popen(...)`, which however waits for ever for a child that hangs.

    On leaving, the child is asked to end. After `grace` seconds it is killed, with its descendants.
    """

    @contextmanager
    def child_process(command, grace=20, **options):
        with subprocess.Popen(command, **options) as process:
            child = psutil.Process(process.pid)
            try:
                yield process
            finally:
                family = [child]
                with suppress(psutil.NoSuchProcess):
                    family += child.children(recursive=True)
                process.terminate()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(timeout=grace)
                for member in family:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()

    return child_process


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
