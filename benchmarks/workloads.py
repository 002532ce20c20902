"""One timed piece of work in a fresh process: `python workloads.py NAME DATA.npy OPTIONS_AS_JSON`.

Prints the call's start and its seconds, and the process's MB after the imports and at its peak.
"""

import json
import re
import sys
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np


def load(name: str):
    """Import what `name` needs, and return it as a function of the data and the options."""
    if name == "transportmaps":
        import TransportMaps  # noqa: F401

        from peer import dense_pass

        return dense_pass
    if name == "lasso":
        from sklearn.covariance import GraphicalLassoCV

        return lambda data: GraphicalLassoCV().fit(data)
    import sing_nb

    return partial(getattr(sing_nb, name), progress=False)


def peak_megabytes() -> float:
    # getrusage would inherit the peak of the process that started this one.
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024 / 1e6


def main() -> None:
    name, path, options = sys.argv[1:]
    # The peers warn about convergence, and we about the cell data's order.
    warnings.simplefilter("ignore")
    run, data = load(name), np.load(path)
    options, imported = json.loads(options), peak_megabytes()
    # One-off set-up stays out of the time, but starting workers counts.
    run(data[:200, :2], **{key: options[key] for key in options.keys() & {"degree", "debias"}})
    start = time.monotonic()
    result = run(data, **options)
    measured = {
        "start": start,
        "seconds": time.monotonic() - start,
        "imported": imported,
        "peak": peak_megabytes(),
    }
    edges = (
        np.argwhere(np.triu(result.adjacency)).tolist() if hasattr(result, "adjacency") else None
    )
    print(json.dumps(measured | {"edges": edges}))


if __name__ == "__main__":
    main()
