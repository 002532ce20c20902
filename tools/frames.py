"""Record an explorer at many settings, so that its controls move on a page that has no kernel."""

import io
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from PIL import Image

import sing_nb as sn

Grid = dict[str, list[Any] | None]

# The settings to record, by explorer and control. Every combination is drawn, and the other
# controls stay where they start. `None` takes whatever the control offers at that point.
GRIDS: dict[str, Grid] = {
    "bound": {"correlation": [-0.9, -0.7, -0.5, -0.2, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.8, 0.9]},
    "transport_map": {"shape": None, "n": [100, 1000], "degree": [1, 2, 3, 4, 5, 7]},
    "ordering": {"graph": None, "ordering": ["random", "best", "given"], "seed": [0, 1, 2]},
    "star": {"degree": [1, 2], "n": [100, 300, 1000, 3000, 10_000, 30_000]},
    "nonparanormal": {"n": [300, 1000, 3000, 10_000], "c": [0.25, 0.5, 1.0, 1.5, 2.0, 3.0]},
    "butterfly": {"degree": [1, 3], "seed": [0, 1], "debias": [False, True], "pass": None},
    "cubic": {"n": None},
    "lorenz96": {"degree": [1, 2], "n": [1000, 3000]},
    "cell_signalling": {"degree": [1, 2], "n": [250, 1000, 7466]},
}


def _options(control: widgets.ValueWidget) -> list[Any]:
    return [False, True] if isinstance(control, widgets.Checkbox) else list(control.options)


def _kind(control: widgets.ValueWidget) -> str:
    if isinstance(control, widgets.Checkbox):
        return "checkbox"
    return "menu" if isinstance(control, widgets.Dropdown) else "slider"


def _label(value: object) -> str:
    return f"{value:,}" if type(value) is int else str(value)


def record(name: str, folder: Path, *, most: int | None = None) -> dict[str, Any]:
    """Write an explorer's pictures into `folder`, and return what `explorer.js` needs to show them.

    The frames form a tree with a level for each control, because one control's options can depend
    on another's value. `most` limits each control to that many options, nearest to its start.
    """
    explorer, grid = getattr(sn.explorers, name)(), GRIDS[name]
    controls = [explorer.controls[key] for key in grid]
    starts = [control.value for control in controls]
    described = [
        {"label": control.description, "kind": _kind(control), "start": _label(control.value)}
        for control in controls
    ]
    folder.mkdir(parents=True)
    saved: list[str] = []

    def frame() -> dict[str, Any]:
        if explorer.error:
            settings = {key: explorer.controls[key].value for key in grid}
            raise RuntimeError(f"The explorer {name} fails at {settings}: {explorer.error}")
        saved.append(f"{len(saved)}.webp")
        Image.open(io.BytesIO(explorer.image.value)).convert("RGB").save(folder / saved[-1])
        return {"image": saved[-1], "caption": explorer.status.value}

    def walk(level: int) -> dict[str, Any]:
        if level == len(controls):
            return frame()
        control, wanted = controls[level], list(grid.values())[level]
        if control.layout.display == "none":
            return {"options": [[None, walk(level + 1)]]}
        values = wanted or _options(control)
        start = starts[level] if wanted else control.value
        if not {start} <= set(values) <= set(_options(control)):
            raise ValueError(
                f"{name}: {values} must be options of its control, and hold its start."
            )
        kept = sorted(range(len(values)), key=lambda k: abs(k - values.index(start)))[:most]
        branches = {}
        # Each change of a control redraws, so begin where it stands and no drawing is wasted.
        for k in sorted(kept, key=lambda k: values[k] != control.value):
            control.value = values[k]
            branches[k] = walk(level + 1)
        return {"options": [[_label(values[k]), branches[k]] for k in sorted(branches)]}

    size = Image.open(io.BytesIO(explorer.image.value)).size
    return {"controls": described, "size": size, "tree": walk(0)}
