"""The same results from one core, two processes and a Dask cluster."""

import os
import pickle
import subprocess
import sys
from functools import partial
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import joblib
import nbclient
import nbformat
import numpy as np
import pytest
from distributed import Client, LocalCluster
from threadpoolctl import threadpool_info

import sing_nb as sn
from sing_nb.local.conditioning import Columns, Sample
from sing_nb.parallel import Workers, progress_bar

import families

TIED = families.discrete(400, 0)[0]
SMOOTH = sn.datasets.star(9000, d=4)[0]
CALLS = {
    "learn_graph": lambda **k: np.array([(r := sn.learn_graph(TIED, **k)).p_values, r.score]),
    "sing": lambda **k: sn.sing(SMOOTH, **k).threshold,
    "bootstrap": lambda **k: sn.bootstrap(TIED.iloc[:100, :6], 6, **k).frequency,
    "select": lambda **k: sn.select(SMOOTH[:300], [1, 2], [1], folds=2, **k).table.to_numpy(),
}


@pytest.mark.parametrize("name", CALLS)
def test_n_jobs_changes_nothing(name):
    assert np.array_equal(
        CALLS[name](n_jobs=2, progress=False), CALLS[name](n_jobs=1, progress=False)
    )


@pytest.mark.parametrize(
    ("config", "free", "mapped"),
    [
        ({}, 10**9, True),
        ({"max_nbytes": None}, 10**9, True),
        ({}, 100, False),
        ({"backend": "threading"}, 10**9, False),
    ],
)
def test_fill_reaches_the_caller_and_leaves_no_file(config, free, mapped, monkeypatch, tmp_path):
    monkeypatch.setattr(
        "sing_nb.parallel.TemporaryDirectory", partial(TemporaryDirectory, dir=tmp_path)
    )
    monkeypatch.setattr("shutil.disk_usage", lambda folder: SimpleNamespace(free=free))
    with joblib.parallel_config(**config), Workers(np.arange(4.0), n_jobs=2) as workers:
        out = workers.zeros((3, 4), np.float64)
        workers.fill(out, np.multiply, [(np.array([2]), 10), (np.array([0]), -1)])
        assert out.tolist() == [[0, -1, -2, -3], [0, 0, 0, 0], [0, 10, 20, 30]]
        assert isinstance(out, np.memmap) == (mapped and os.name == "posix")
    assert not list(tmp_path.iterdir())


def test_columns_reach_the_workers_as_a_few_large_arrays():
    values = np.random.default_rng(0).normal(size=(200, 50))
    columns, first, second = Columns.of(Sample(values, np.zeros(200, dtype=bool), 200)), [], []
    pickle.dumps(columns, protocol=5, buffer_callback=first.append)
    sent = pickle.dumps(columns, protocol=5, buffer_callback=second.append)
    assert len(first) == len(second) < 10
    assert np.array_equal(pickle.loads(sent, buffers=second)[7].codes, columns[7].codes)


def test_bad_data_is_reported_while_workers_start():
    with pytest.raises(sn.DataError, match="No column is named 'absent'"):
        sn.learn_graph(SMOOTH, columns=["absent"], n_jobs=2)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_progress_bar_shows_by_default_only_in_a_terminal(is_terminal, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    for progress, shown in [(None, is_terminal), (True, True), (False, False)]:
        with progress_bar(progress, "work", "steps") as bar:
            assert bar.disable != shown


def test_a_progress_bar_shows_by_default_in_a_notebook():
    code = (
        "from sing_nb.parallel import progress_bar\nassert not progress_bar(None, '', '').disable"
    )
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    assert nbclient.execute(notebook, timeout=300).cells[0].execution_count == 1


def test_workers_use_one_blas_thread():
    def threads(shared, item):
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with (
        joblib.parallel_config("loky", inner_max_num_threads=4),
        Workers(None, n_jobs=2) as workers,
    ):
        assert list(workers.map(threads, range(2))) == [{1}, {1}]


def test_a_dask_cluster_gets_the_table_once(monkeypatch):
    expected = {name: call(progress=False) for name, call in CALLS.items()}
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
        joblib.parallel_config(backend="dask"),
    ):
        sent, scatter = [], client.scatter
        monkeypatch.setattr(
            client, "scatter", lambda data, **k: sent.append(data) or scatter(data, **k)
        )
        assert np.array_equal(CALLS["learn_graph"](progress=False), expected["learn_graph"])
        assert [np.shape(data) for data in sent] == [(1, 12)]  # twelve columns, once
        assert sent[0][0].n_rows == 400
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert min(executed.values()) > 0

        for name in ("sing", "bootstrap", "select"):
            assert np.array_equal(CALLS[name](progress=False), expected[name])


def test_workers_start_without_pandas(tmp_path):
    script = """
import joblib, sing_nb as sn
sn.bootstrap(sn.datasets.star(200, d=4)[0], 4, required=[(0, 1)], n_jobs=2)
loaded = lambda: set(__import__("sys").modules) & {"pandas", "sing_nb.resampling"}
print(*set.union(*joblib.Parallel(2)(joblib.delayed(loaded)() for _ in range(50))))
"""
    output = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, text=True, timeout=300
    )
    assert output.split() == ["sing_nb.resampling"]
