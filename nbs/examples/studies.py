"""Show what `make reproduce` and `make bench` recorded."""

from pathlib import Path

import pandas as pd

RESULTS = Path("../../benchmarks/results")
RECORDED = pd.read_csv(RESULTS / "reproduce.csv")


def study(name: str, degree: int, *, debias: bool = False) -> pd.DataFrame:
    """One study's mean errors over 25 draws, by number of rows."""
    chosen = RECORDED.groupby(["study", "degree", "debias"]).get_group((name, degree, debias))
    return chosen.set_index("n")


def plot_study(ax, name: str, degree: int) -> None:
    """False and missed edges against n, with 95% intervals. Dotted lines have `debias=True`."""
    printed, debiased = study(name, degree), study(name, degree, debias=True)
    for kind, colour, marker in [("false", "C1", "s"), ("missed", "C0", "o")]:
        interval = printed[f"{kind}_interval"]
        ax.errorbar(
            printed.index, printed[kind], interval, color=colour, marker=marker, ms=4, label=kind
        )
        ax.plot(debiased[kind], ":", color=colour, alpha=0.7, label=f"{kind}, debiased")
    ax.set(xscale="log", xlabel="rows", ylabel="edges", title=f"{name}, degree {degree}")
    ax.legend()


def peer_memory() -> pd.Series:
    """The MB that a dense pass takes in TransportMaps, by degree and number of variables."""
    runs = pd.read_csv(RESULTS / "speed.csv").query("method == 'transportmaps'")
    runs = runs.rename(columns={"d": "variables"}).set_index(["degree", "variables"]).sort_index()
    return runs["peak"] - runs["imported"]
