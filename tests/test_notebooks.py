"""Run each notebook of the source. Those of the manual are run by test_installed.py."""

import multiprocessing
import os
import sys

import nbformat
import psutil
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import sidebar
from pages import NBS, notebooks

SOURCE = sorted(set(notebooks()) - set(sidebar.manual(sidebar.read_sidebar())))
# Starting a kernel and importing takes longer than most notebooks do. So each gets a fresh copy of
# one process that has the imports already.
PROCESSES = multiprocessing.get_context("forkserver")
PROCESSES.set_forkserver_preload(
    ["IPython", "matplotlib.pyplot", "nbformat", "networkx", "pandas", "pytest", "scipy.stats"]
)


def run_cells(path, log):
    from matplotlib import pyplot

    os.chdir(path.parent)
    pyplot.switch_backend("agg")
    sys.stdout = sys.stderr = log.open("w", buffering=1, encoding="utf-8")
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            shell.run_cell(cell.source).raise_error()
            for number in pyplot.get_fignums():  # Some faults show only when a figure is drawn.
                pyplot.figure(number).draw_without_rendering()
            pyplot.close("all")


def succeeds(path, log):
    process = PROCESSES.Process(target=run_cells, args=(path, log))
    process.start()
    try:
        process.join()
    finally:  # The test's timeout ends up here.
        if process.is_alive():
            for child in psutil.Process(process.pid).children(recursive=True):
                child.kill()
            process.kill()
    return process.exitcode == 0


@pytest.mark.parametrize("path", SOURCE, ids=lambda path: path.relative_to(NBS).as_posix())
def test_the_notebook_runs(path, tmp_path):
    assert succeeds(path, log := tmp_path / "log"), log.read_text(encoding="utf-8")[-3000:]


def test_a_failing_cell_is_noticed(tmp_path):
    cells = [nbformat.v4.new_code_cell(code) for code in ("x = 1", "assert x == 2, 'wrong'", "x")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path := tmp_path / "failing.ipynb")
    assert not succeeds(path, log := tmp_path / "log")
    assert "AssertionError: wrong" in log.read_text(encoding="utf-8")
