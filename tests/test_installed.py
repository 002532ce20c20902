"""The wheel in an empty environment, and each notebook to download, run there."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

import downloads
import sidebar
from checkout import copy_checkout, made_once, run
from pages import NBS

PAGES = [path for path in sidebar.manual(sidebar.read_sidebar()) if downloads.has_code(path)]


def install(requirement, env):
    run(sys.executable, "-m", "venv", "--without-pip", env, cwd=env)
    python = env / "bin" / "python"
    # uv is several times faster, but does not read pip's settings, which a mirror may need.
    uv = [sys.executable, "-m", "uv", "pip", "install", "-q", "--python", python, requirement]
    if subprocess.run(uv, cwd=env, capture_output=True, timeout=600).returncode:
        pip = [sys.executable, "-m", "pip", "--python", python]
        run(*pip, "install", "-q", "--no-compile", requirement, cwd=env)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    def build(folder):  # through the sdist
        run(sys.executable, "-m", "build", "--outdir", folder, cwd=(copy := copy_checkout(folder)))
        shutil.rmtree(copy)

    return next(made_once("wheel", build, tmp_path_factory).glob("*.whl"))


@pytest.fixture(scope="module")
def tutorial_env(wheel, tmp_path_factory):
    requirement = f"{wheel}[{downloads.EXTRA}]"
    return made_once("environment", lambda env: install(requirement, env), tmp_path_factory)


def test_the_wheel_runs_without_extras(wheel, tmp_path):
    install(wheel, tmp_path)
    edges = run("bin/sing-nb", "--example", "butterfly", "--plot", "graph.png", cwd=tmp_path)
    assert len(edges.splitlines()) == 6 and (tmp_path / "graph.png").stat().st_size > 5000
    assert list(tmp_path.glob("lib/*/site-packages/sing_nb/py.typed"))


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(NBS).as_posix())
def test_the_download_runs_outside_the_checkout(path, tutorial_env, tmp_path):
    notebook = downloads.standalone(path)
    nbformat.validate(notebook)
    where = f"import sing_nb\nassert sing_nb.__file__.startswith({str(tutorial_env)!r})"
    notebook.cells.append(nbformat.v4.new_code_cell(where))

    specs = KernelSpecManager(kernel_dirs=[str(tutorial_env / "share/jupyter/kernels")])
    manager = AsyncKernelManager(kernel_spec_manager=specs)
    manager.kernel_spec.argv[0] = str(tutorial_env / "bin" / "python")
    env = os.environ | {"PATH": f"{tutorial_env / 'bin'}{os.pathsep}{os.defpath}", "PYTHONPATH": ""}
    env.pop("PYTHONDONTWRITEBYTECODE", None)  # Otherwise each notebook compiles every library anew.
    client = NotebookClient(notebook, manager, timeout=300)
    client.execute(cwd=str(tmp_path), env=env, cleanup_kc=True)


def test_a_download_links_to_no_file_of_the_site():
    prose = [c for path in PAGES for c in downloads.standalone(path).cells if c.cell_type != "code"]
    assert [c.source for c in prose if ".ipynb)" in c.source or "images/" in c.source] == []
