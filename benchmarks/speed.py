"""Measure time and memory beside the peers, on Linux. Writes results/speed.csv and machine.json.

Every measurement has a fresh process with one BLAS thread, warmed up on a tiny table. Compared runs
take turns, so that a slow spell of the machine hits both. The share of time in BLAS needs `perf`
(Debian's linux-perf), and one peer needs R's huge (r-cran-huge).
"""

import compileall
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from unittest.mock import patch

import networkx as nx
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_info

import sing_nb as sn
from sing_nb.local.screening import Screen

HERE = Path(__file__).parent
PEERS = HERE.parent / ".venv-peers" / "bin"
ENVIRONMENT = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
AS_PRINTED = {"degree": 2, "debias": False}
LONGEST_RUN = 1800  # seconds, after which a child process is killed


def command(name: str, data: pd.DataFrame, options: dict, folder: str) -> list:
    if name == "huge":
        data.to_csv(path := Path(folder, "data.csv"), index=False)
        return ["Rscript", HERE / "huge.R", path]
    np.save(path := Path(folder, "data.npy"), data.to_numpy())
    python = PEERS / "python" if name in ("transportmaps", "lasso") else sys.executable
    return [python, HERE / "workloads.py", name, path, json.dumps(options)]


def timed(name: str, data: pd.DataFrame, options: dict) -> dict:
    """What workloads.py, or huge.R, prints about one run in a fresh process."""
    with tempfile.TemporaryDirectory() as folder:
        run = command(name, data, options, folder)
        output = subprocess.check_output(run, env=ENVIRONMENT, text=True, timeout=LONGEST_RUN)
    return json.loads(output.splitlines()[-1])


def measure(case: str, name: str, sample: tuple, **options: object) -> dict:
    data, truth = sample
    row = timed(name, data, options)
    del row["start"]
    if (edges := row.pop("edges")) is not None:
        row["f1"] = sn.compare(_graph(edges, data.columns), truth).f1
    size = {"n": len(data), "d": data.shape[1], "degree": options.get("degree", 0)}
    row |= {"case": case, "method": name, **size, "workers": options.get("n_jobs", 1)}
    print(row, flush=True)
    return row


def _graph(edges: list, names: pd.Index):
    graph = nx.empty_graph(names)
    graph.add_edges_from((names[i], names[j]) for i, j in edges)
    return graph


def butterfly(n: int, d: int) -> tuple:
    data, truth = sn.datasets.butterfly(n, pairs=d // 2)
    return (data - data.mean()) / data.std(ddof=0), truth


def tree(n: int, d: int) -> tuple:
    return sn.datasets.mixed_tree(n, d, shuffle=True)


def measurements():
    for d in (4, 6, 8, 10, 12):
        for degree in (1, 2):
            for _ in range(3 if (d, degree) == (12, 2) else 1):
                yield measure("dense pass", "transportmaps", butterfly(1000, d), degree=degree)
                for _ in range(5):
                    yield measure(
                        "dense pass", "n_sing", butterfly(1000, d), degree=degree, debias=False
                    )
    for n in (3000, 30_000, 300_000):
        for _ in range(3 if n < 100_000 else 1):
            yield measure("sing in n", "sing", butterfly(n, 10), degree=3)
    cells = sn.datasets.cell_signalling()
    for _ in range(3):
        yield measure("large pass", "n_sing", butterfly(5000, 30), **AS_PRINTED)
        yield measure("cells", "sing", cells, degree=2, marginals="log")
        yield measure("cells", "learn_graph", cells)
        for d in (30, 300):
            yield measure("tree", "learn_graph", tree(5000, d))
        for n in (2000, 20_000, 200_000):
            yield measure("tree", "learn_graph", tree(n, 20))
    for d in (1000, 10_000) * 3:
        yield measure("tree", "learn_graph", tree(500, d))
    hundred, thousand = tree(5000, 100), tree(5000, 1000)
    gappy = hundred[0].mask(np.random.default_rng(0).random((5000, 100)) < 0.1)
    for _ in range(9):
        yield measure("tree", "lasso", hundred)
        yield measure("tree", "learn_graph", hundred)
        yield measure("tree", "huge", hundred)
        yield measure("gaps", "learn_graph", (gappy, hundred[1]))
    for _ in range(3):
        for workers in (1, 2):
            yield measure("tree", "learn_graph", thousand, n_jobs=workers)
        # Two cores are not twice one. Two separate runs at once show what this machine allows.
        with ThreadPoolExecutor(2) as pool:
            yield from pool.map(measure, ["two at once"] * 2, ["learn_graph"] * 2, [thousand] * 2)
        for workers in (1, 2):
            yield measure("bootstrap", "bootstrap", tree(2000, 12), n_jobs=workers)


def blas_share() -> float:
    """The share of a large dense pass's `perf` samples that fall inside BLAS or LAPACK."""
    with tempfile.TemporaryDirectory() as folder:
        record = [
            "perf",
            "record",
            "-q",
            "-e",
            "cpu-clock",
            "-k",
            "monotonic",
            "-o",
            f"{folder}/perf",
        ]
        run = command("n_sing", butterfly(5000, 30)[0], AS_PRINTED, folder)
        call = json.loads(
            subprocess.check_output(record + run, env=ENVIRONMENT, timeout=LONGEST_RUN)
        )
        listing = ["perf", "script", "-F", "time,ip,dso", "-i", f"{folder}/perf"]
        lines = subprocess.check_output(listing, text=True, timeout=LONGEST_RUN).splitlines()
        samples = [line.split(":", 1) for line in lines]
    during = [place for at, place in samples if 0 <= float(at) - call["start"] <= call["seconds"]]
    return float(np.mean(["openblas" in place for place in during]))


def screen_share() -> float:
    """The share of `learn_graph`'s time at d = 1000 that goes to screening all pairs."""
    spent, refresh = [], Screen.refresh

    def timed(screen: Screen) -> np.ndarray:
        start = time.perf_counter()
        changed = refresh(screen)
        spent.append(time.perf_counter() - start)
        return changed

    data, start = tree(5000, 1000)[0], time.perf_counter()
    with patch.object(Screen, "refresh", timed):
        sn.learn_graph(data, progress=False)
    return sum(spent) / (time.perf_counter() - start)


def start_up(*arguments: str) -> float:
    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, *arguments], capture_output=True, check=True, timeout=LONGEST_RUN
        )
        seconds.append(time.perf_counter() - start)
    return float(np.median(seconds))


def main() -> None:
    if not (shutil.which("perf") and shutil.which("Rscript")):
        sys.exit("The benchmark needs perf and R. On Debian, install linux-perf and r-cran-huge.")
    # pip compiles what it installs, but not a checkout, and each worker would have to.
    compileall.compile_dir(sn.__path__[0], quiet=1)
    in_blas = np.median([blas_share() for _ in range(5)])  # first, in case perf is not permitted
    groups = pd.DataFrame(measurements()).groupby(["case", "method", "n", "d", "degree", "workers"])
    medians = groups.median().assign(runs=groups.size()).round(4)
    medians.to_csv(HERE / "results" / "speed.csv")
    blas = {  # NumPy and SciPy each bring their own
        f"{pool['internal_api']} {pool['version']} with {pool['architecture']} kernels"
        for pool in threadpool_info()
        if pool["user_api"] == "blas"
    }
    machine = {
        "processor": re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[1],
        "cores": os.cpu_count(),
        "software": f"Python {platform.python_version()}, NumPy {version('numpy')}, "
        + " and ".join(sorted(blas)),
        "blas_share": round(in_blas, 3),
        "screen_share": round(screen_share(), 3),
        "import_seconds": round(start_up("-c", "import sing_nb"), 3),
        "help_seconds": round(start_up("-m", "sing_nb", "--help"), 3),
    }
    (HERE / "results" / "machine.json").write_text(json.dumps(machine, indent=1) + "\n")
    print(medians.to_string(), machine, sep="\n")


if __name__ == "__main__":
    main()
