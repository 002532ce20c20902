"""What is wrong with a table is named, and a clean table gets no note."""

import re
import warnings

import dask.dataframe
import numpy as np
import pandas as pd
import pytest

import sing_nb as sn
from sing_nb.data.build import as_numeric_table, as_table
from sing_nb.data.table import Roles


def linked(n, d, rho, seed=0):
    x = np.random.default_rng(seed).normal(size=(n, d))
    for k in range(1, d):
        x[:, k] = rho * x[:, k - 1] + np.sqrt(1 - rho**2) * x[:, k]
    return pd.DataFrame(x).add_prefix("v")


def answers(low, high, n=500, d=6):
    return pd.DataFrame(np.random.default_rng(0).integers(low, high + 1, (n, d))).add_prefix("v")


def holed(frame, share):
    return frame.mask(np.random.default_rng(1).random(frame.shape) < share)


CLEAN = {
    "coarse answers": lambda x, rng: np.digitize(x, [0, 0.8, 1.5]),
    "yes or no": lambda x, rng: x > 0.5,
    "rounded": lambda x, rng: (x + 2).round(),
    "mostly zero": lambda x, rng: (x - 1).clip(lower=0),
    "counts": lambda x, rng: rng.poisson(np.exp(0.6 * x)),
    "answers from -3 to 3": lambda x, rng: (2 * x).round().clip(-3, 3),
}


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize(("n", "d"), [(100, 4), (600, 20), (3000, 10)])
def test_clean_tables_get_no_note(kind, n, d):
    for seed in range(3):
        table = CLEAN[kind](linked(n, d, 0.7, seed), np.random.default_rng(seed))
        assert not as_table(table).notes


def test_some_copied_rows_are_noticed_among_gaps():
    frame = holed(linked(500, 8, 0.5), 0.1)
    with pytest.warns(sn.DataWarning, match="50 of 550 rows are duplicates"):
        as_table(pd.concat([frame, frame[:50]]), missing="use")


@pytest.mark.parametrize("gaps", [0, 0.1])
@pytest.mark.parametrize(
    "score",
    [
        lambda x: x.sum(axis=1),
        lambda x: x.mean(axis=1).round(1),
        lambda x: x.mean(axis=1).round(2).astype("float32"),
        lambda x: x.assign(v0=6 - x["v0"]).mean(axis=1).round(),
        lambda x: (100 * (x.mean(axis=1) - 1) / 4).round(),
        lambda x: (x @ [0.31, 0.2, 0.17, 0.4, 0.23, 0.5]).round(1),
    ],
    ids=["sum", "mean", "float32", "reversed item", "percent", "weighted"],
)
def test_a_score_of_items_is_refused_by_name(score, gaps):
    items = answers(1, 5)
    frame = items.assign(scale=score(items)).join(linked(500, 30, 0.5).add_prefix("other_"))
    with pytest.raises(sn.DataError, match=r"'v5', 'scale' are exactly collinear.*'scale' follows"):
        as_table(holed(frame, gaps), missing="use")


@pytest.mark.parametrize("decimals", [2, 3, 17])
def test_parts_of_a_whole_are_never_told_to_drop_one(decimals):
    amounts = np.exp(linked(300, 12, 0) + np.linspace(-2, 2, 12))
    logs = np.log(amounts)
    for parts in (amounts.div(amounts.sum(axis=1), axis=0), logs.sub(logs.mean(axis=1), axis=0)):
        frame = parts.round(decimals).assign(age=linked(300, 1, 0, seed=1))
        assert len(as_table(frame).names) == 13
        with pytest.raises(sn.DataError, match=r"constant sum.*compositional=True"):
            as_numeric_table(frame)


def test_indicators_of_one_label_point_to_categorical():
    with pytest.raises(sn.DataError, match=r"exactly collinear.*categorical="):
        as_table(pd.get_dummies(answers(1, 3)["v0"]))


@pytest.mark.parametrize("rows", [[7], [7, 90]])
def test_columns_seen_in_the_same_few_samples_are_set_aside(chain, method, rows):
    rare = pd.DataFrame(0, index=chain.index, columns=["moss", "fern", "lichen"])
    rare.loc[rows] = np.array([[2, 5, 1], [3, 1, 8]])[: len(rows)]
    with pytest.warns(sn.DataWarning, match="Set aside 'moss', 'fern', 'lichen'"):
        assert method(chain.join(rare)).names == list("abcd")


@pytest.mark.parametrize("gaps", [0, 0.2])
def test_copies(chain, gaps):
    def enter(**columns):
        return as_table(holed(chain.assign(**columns), gaps), missing="use", roles=Roles(True))

    for near in (np.exp(chain["d"]), (-40 * chain["d"]).round()):
        with pytest.warns(sn.DataWarning, match="Near copies: 'd' and 'w'.*keep one"):
            enter(w=near)
    with pytest.raises(sn.DataError, match="'d', 'w' are duplicates"):
        enter(w=32 + 1.8 * chain["d"])
    code = np.random.default_rng(0).integers(4, size=400)
    for copy in (np.array(list("qpsr"))[code], 3 * code % 4):
        with pytest.raises(sn.DataError, match=r"'u', 'w' are duplicates.*levels"):
            enter(u=np.array(list("klmn"))[code], w=copy)


@pytest.mark.parametrize(
    ("low", "high", "code"),
    [
        (1, 5, 9),
        (1, 5, 99),
        (1, 5, -1),
        (1, 7, 9),
        (0, 1, 9),
        (0, 3, -9),
        (0, 4, -1),
        (0, 10, 88),
        (1, 4, 8),
        (-2, 2, 9),
    ],
)
def test_a_missing_code_in_a_short_scale_is_named(low, high, code):
    coded = holed(answers(low, high), 0.04).fillna(code).mask(np.eye(500, 6) == 1)
    with pytest.warns(sn.DataWarning, match=rf"'v0', 'v1'.*na_values=\[{code}\]"):
        as_table(coded, missing="use")


@pytest.mark.parametrize("kind", ["correlation", "covariance"])
def test_a_matrix_is_refused_as_such(method, kind, tmp_path):
    frame = linked(200, 25, 0.5)
    (frame.corr() if kind == "correlation" else frame.cov()).round(3).to_csv(tmp_path / "m.csv")
    with pytest.raises(sn.DataError, match=f"a {kind} matrix"):
        method(tmp_path / "m.csv")


def test_variables_in_rows_point_to_transpose():
    rng = np.random.default_rng(0)
    levels = rng.normal(8, 2, (300, 1)) + rng.normal(0, 0.6, (300, 10))
    symbols = pd.DataFrame(levels).rename(index="ABC{}".format)
    taxa = pd.DataFrame(rng.poisson(np.exp(levels - 7) * (rng.random(levels.shape) < 0.7)))
    for frame in (symbols, taxa.rename(index="OTU_{}".format)):
        with pytest.warns(sn.DataWarning, match="variables seem to be in rows.*transpose"):
            as_table(frame)


@pytest.mark.parametrize("coarse", [False, True])
@pytest.mark.parametrize("copies", [2, 20])
def test_stacked_imputations_are_noticed(coarse, copies):
    draws = [linked(150, 8, 0.3, seed) for seed in range(copies + 1)]
    table, *fills = [draw.round() for draw in draws] if coarse else draws
    stacked = pd.concat([holed(table, 0.2).fillna(f).assign(imp=k) for k, f in enumerate(fills)])
    # Shuffled answers on a short scale cannot be paired with their copies.
    for frame in [stacked] if coarse else [stacked, stacked.sample(frac=1, random_state=0)]:
        with pytest.warns(sn.DataWarning, match="Many rows repeat another row"):
            as_table(frame)


@pytest.mark.parametrize("name", [int, "s{}".format], ids=["numbered", "named"])
def test_a_long_table_is_told_how_to_pivot(chain, name):
    long = chain.rename(index=name).reset_index(names="sample").melt("sample", var_name="gene")
    advice = r"pivot\(index=\['sample'\], columns='gene', values='value'\)"
    for frame in (long, long.sample(frac=0.9, random_state=0), long.assign(unit="mg")):
        with warnings.catch_warnings(action="ignore"):
            try:
                said = " ".join(as_table(frame).notes)
            except sn.DataError as error:
                said = str(error)
        assert re.search(advice, said)
    with pytest.raises(sn.DataError, match=advice):
        sn.learn_graph(long, time="sample")


def test_several_recordings_are_told_how_to_be_joined(chain):
    tables = [chain[:150], chain[150:]]
    for data in (tables, dict(zip("uv", tables, strict=True)), np.zeros((3, 50, 4))):
        with pytest.raises(sn.DataError, match=r"several tables.*subject='recording'"):
            sn.learn_graph(data)
    joined = pd.concat(dict(enumerate(map(pd.DataFrame, tables))), names=["recording"])
    assert sn.learn_graph(joined, subject="recording").n_edges == 2


def test_a_dask_frame_keeps_its_names(chain):
    assert as_table(dask.dataframe.from_pandas(chain, npartitions=2)).names == list("abcd")


def test_a_frame_without_rows_says_so():
    with pytest.raises(sn.DataError, match="no rows"):
        sn.learn_graph(pd.DataFrame(columns=["a", "b"]))
