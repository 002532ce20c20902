"""Saved results open whole, whichever release wrote them, and damaged ones are refused."""

import copy
import json
from functools import reduce
from operator import getitem
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sing_nb as sn

AWKWARD = ["=cost", "<b>", "$x_$", "Größe"]
SAVED = Path(__file__).with_name("saved")


def tables_of(result):
    """Everything that a result offers as a table, by name."""
    if hasattr(result, "compared"):
        inner = {f"edges of {level}": each.edges for level, each in result.results.items()}
        return {"compared": result.compared, **inner}
    tables = {name: getattr(result, name) for name in ("edges", "nodes", "lagged", "loadings")}
    if getattr(result, "between", None) is not None:
        tables["between"] = result.between.edges
    return tables | {"ranking": result.ranking(), "score": pd.DataFrame(result.score)}


def assert_same(first, second):
    assert type(first) is type(second) and repr(first) == repr(second)
    for name, table in tables_of(first).items():
        pd.testing.assert_frame_equal(tables_of(second)[name], table, check_exact=True)


def test_saving_keeps_everything(chain, method, tmp_path):
    data = chain.set_axis(AWKWARD, axis=1)
    result = method(data, required=[("$x_$", "Größe")])
    result.save(tmp_path / "first.json")
    assert_same(result, loaded := sn.load_result(tmp_path / "first.json"))
    loaded.plot_edge("=cost", "<b>", data=data)


@pytest.mark.parametrize("marginals", ["standardize", "log", "normal_scores"])
def test_saving_keeps_the_map(chain, marginals, tmp_path):
    result = sn.sing(chain + 20, marginals=marginals, growth=np.log)
    result.save(tmp_path / "result.json")
    loaded = sn.load_result(tmp_path / "result.json").transport_map
    assert np.array_equal(loaded.log_pdf(chain + 20), result.transport_map.log_pdf(chain + 20))
    np.testing.assert_allclose(
        *(sn.estimate_score(m, chain + 20) for m in (loaded, result.transport_map))
    )


@pytest.mark.parametrize("kind", ["local", "sing", "n-sing"])
def test_files_of_version_1_keep_opening(kind, tmp_path):
    path, expected = (
        SAVED / f"v1-{kind}.json",
        json.loads((SAVED / "expected.json").read_text())[kind],
    )
    result = sn.load_result(path)
    assert (
        result.method == kind
        and result.names == AWKWARD
        and result.notes == tuple(expected["notes"])
    )
    assert result.edges.iloc[:, :7].to_numpy().tolist() == expected["edges"]
    if kind != "local":
        assert result.transport_map.log_pdf([20.0] * 4) == pytest.approx(expected["log_pdf"])
    result.save(tmp_path / "again.json")
    assert_same(result, again := sn.load_result(tmp_path / "again.json"))
    for name, saved in json.loads(path.read_text())["result"].items():
        if isinstance(saved, dict) and "array" in saved:
            cells = np.full(16, saved.get("fill", 0.0), dtype=float)
            cells[saved.get("at", slice(None))] = saved["values"]
            assert np.array_equal(getattr(again, name).ravel(), cells)
    ranking = result.ranking()
    assert len(ranking) == 6 and ranking["is_edge"][: result.n_edges].all()
    assert result.nodes["degree"].tolist() == result.adjacency.sum(axis=0).tolist()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:500], "not a whole"),
        (lambda text: "[1, 2]", "not a whole"),
        (lambda text: text.replace('"version": 1', '"version": 99'), "Upgrade"),
        (lambda text: text.replace('"LocalResult"', '"Popen"'), "not a whole"),
        (lambda text: text.replace('"=cost", ', ""), "do not match its names"),
    ],
)
def test_a_damaged_file_is_refused(damage, message, tmp_path):
    (path := tmp_path / "result.json").write_text(damage((SAVED / "v1-local.json").read_text()))
    with pytest.raises(sn.DataError, match=message):
        sn.load_result(path)


@pytest.mark.parametrize("name", ["v2-local", "v2-sing", "v2-groups", "v3-local", "v3-groups"])
def test_files_of_later_versions_keep_opening(name, tmp_path):
    (version, kind), result = name.split("-"), sn.load_result(SAVED / f"{name}.json")
    expected = json.loads((SAVED / f"{version}-expected.json").read_text())[kind]
    assert list(result.notes) == expected["notes"]
    for title, columns in expected["tables"].items():
        table = tables_of(result)[title]
        for label, cells in columns.items():
            assert [None if pd.isna(cell) else cell for cell in table[label]] == cells
    result.save(tmp_path / "again.json")
    assert_same(result, sn.load_result(tmp_path / "again.json"))


def places_in(value, path=()):
    """The path to every field of a document, and to the first item of every list."""
    items = value.items() if isinstance(value, dict) else []
    for key, item in enumerate(value[:1]) if isinstance(value, list) else items:
        yield (*path, key), item
        yield from places_in(item, (*path, key))


def damages(path, value):
    """Values that cannot stand in for `value`. Options and levels may be of several types."""
    if not {"options", "levels"} & set(path[:-1]):
        yield 7 if isinstance(value, str) else "7"
    yield {} if path[-1] != "options" else []
    is_free = path[-1] in ("notes", "labels") or "options" in path
    if isinstance(value, list) and value and not is_free:
        yield value[:-1]
        yield value + value[:1]


@pytest.mark.parametrize(
    "name", ["v1-local", "v1-n-sing", "v2-local", "v2-sing", "v2-groups", "v3-local", "v3-groups"]
)
def test_every_wrong_type_and_every_list_of_wrong_length_is_refused(name, tmp_path):
    document, opened = json.loads((SAVED / f"{name}.json").read_text()), []
    for path, value in places_in(document["result"]):
        for damage in damages(path, value):
            damaged = copy.deepcopy(document)
            reduce(getitem, path[:-1], damaged["result"])[path[-1]] = damage
            (tmp_path / "damaged.json").write_text(json.dumps(damaged))
            try:
                sn.load_result(tmp_path / "damaged.json")
            except sn.DataError:
                continue
            opened.append((path, str(damage)[:30]))
    assert not opened


@pytest.mark.parametrize("name", ["v1-local", "v1-sing", "v2-local"])
def test_duplicate_names_are_refused(name, tmp_path):
    text = (SAVED / f"{name}.json").read_text().replace('"<b>"', '"=cost"')
    (tmp_path / "damaged.json").write_text(text)
    with pytest.raises(sn.DataError, match="duplicate names"):
        sn.load_result(tmp_path / "damaged.json")
