"""The paper's studies of errors against n, at its size. Writes results/reproduce.csv.

Every finished run is cached, so an interrupted study continues where it stopped. The cache is
keyed by the package's source, so runs of older code are never reused.
"""

import hashlib
import warnings
from functools import partial
from pathlib import Path

import pandas as pd
from joblib import Memory, Parallel, delayed
from scipy import stats

import sing_nb as sn
from sing_nb import datasets

HERE = Path(__file__).parent
DRAWS = 25


def _sizes(largest_power: int) -> list[int]:
    return [size for power in range(2, largest_power) for size in (10**power, 3 * 10**power)] + [
        10**largest_power
    ]


# name: (family, degrees, numbers of rows)
STUDIES = {
    "cdf": (partial(datasets.nonparanormal, transform="cdf"), [1], _sizes(4)),
    "power": (partial(datasets.nonparanormal, transform="power"), [1], _sizes(5)),
    "cubic": (datasets.cubic_chain, [1, 2], _sizes(6)),
    "star": (partial(datasets.star, transformed=True), [1, 2], _sizes(5)),
    "shuffled star": (partial(datasets.star, transformed=True, shuffle=True), [2], [10_000]),
    "butterfly": (partial(datasets.butterfly, shuffle=True), [1, 3], [1000, 3000]),
}


def errors(study: str, degree: int, n: int, debias: bool, seed: int) -> dict:
    data, truth = STUDIES[study][0](n, seed=seed)
    setting = {"study": study, "degree": degree, "debias": debias, "n": n}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sn.DataWarning)
        try:
            found = sn.compare(sn.sing(data, degree, debias=debias, progress=False), truth)
        except sn.FitError:
            return setting | {"failed": True}
    return setting | {
        "false": len(found.false),
        "missed": len(found.missed),
        "exact": found.exact,
        "failed": False,
    }


def _half_width(values: pd.Series) -> float:
    return stats.t.ppf(0.975, values.count() - 1) * values.sem()


def main() -> None:
    package = Path(sn.__file__).parent
    sources = sorted(
        path for part in ("maps", "graphs", "datasets") for path in (package / part).glob("*.py")
    )
    version = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    cached = Memory(HERE / ".cache" / version, verbose=0).cache(errors)
    jobs = [
        delayed(cached)(study, degree, n, debias, seed)
        for study, (_, degrees, sizes) in STUDIES.items()
        for degree in degrees
        for n in sizes
        for debias in (False, True)
        if not (
            debias and n > 100_000
        )  # the bias is negligible there, and these runs are the slowest
        for seed in range(DRAWS)
    ]
    runs = pd.DataFrame(Parallel(n_jobs=-1, verbose=1)(jobs)).astype({"exact": float})
    summary = runs.groupby(["study", "degree", "debias", "n"], sort=False).agg(
        draws=("failed", "size"),
        failed=("failed", "sum"),
        exact=("exact", "sum"),
        false=("false", "mean"),
        false_interval=("false", _half_width),
        missed=("missed", "mean"),
        missed_interval=("missed", _half_width),
    )
    (HERE / "results").mkdir(exist_ok=True)
    summary.astype({"exact": int}).round(3).to_csv(HERE / "results" / "reproduce.csv")


if __name__ == "__main__":
    import reproduce  # workers must find `errors` under its module's name, or the cache is missed

    reproduce.main()
