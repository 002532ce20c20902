"""For tests that copy, build or install the project."""

import shutil
import subprocess
from pathlib import Path

from filelock import FileLock

ROOT = Path(__file__).parent.parent


def run(*command, cwd):
    done = subprocess.run(
        [str(part) for part in command], cwd=cwd, capture_output=True, text=True, timeout=900
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_checkout(folder):
    junk = shutil.ignore_patterns(".*", "_docs", "build", "dist", "*.egg-info", "__pycache__")
    return shutil.copytree(ROOT, folder / "project", ignore=junk)


def made_once(name, make, tmp_path_factory):
    """A folder that `make` fills once in a test run, however many workers ask for it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if base.name.startswith("popen-gw") else base) / name
    with FileLock(folder.with_suffix(".lock")):
        if not (done := folder.with_suffix(".done")).exists():
            assert not folder.exists(), f"Making the {name} failed in an earlier test."
            folder.mkdir()
            make(folder)
            done.touch()
    return folder
