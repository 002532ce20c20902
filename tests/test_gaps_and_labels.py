"""`learn_graph` uses every row and every column that it can."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import sing_nb as sn
from sing_nb.data.build import as_table
from sing_nb.data.table import Roles
from sing_nb.files.frames import GUESSED_ORDER

CHAIN = [("a", "b"), ("b", "c")]
STAR = [("kind", name) for name in "xyz"]
SIZES = ["small", "medium", "large"]  # not in alphabetical order


@pytest.fixture
def star(chain):
    """A label with three levels shifts three numbers, each in another order."""
    kind = np.random.default_rng(0).integers(3, size=400)
    noise = {"x": chain["a"], "y": chain["b"] - chain["a"], "z": chain["d"]}
    shifted = {name: 1.2 * ((kind + k) % 3) + noise[name] for k, name in enumerate(noise)}
    return pd.DataFrame(shifted).assign(kind=np.array(["oak", "elm", "ash"])[kind])


def test_no_row_is_complete(chain):
    holed = chain.mask(np.arange(400)[:, None] % 4 == np.arange(4))
    result = sn.learn_graph(holed)
    assert sn.compare(result, CHAIN).exact and result.n_rows == 400
    assert result.edges["rows"].between(100, 200).all()
    with pytest.raises(sn.DataError, match=r"has 0 \(400 before.*missing='use'"):
        sn.n_sing(holed)
    with pytest.raises(sn.DataError, match="missing='use' needs learn_graph"):
        sn.sing(holed, missing="use")


@pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")
def test_a_nearly_empty_column_costs_no_rows_and_empty_rows_are_counted(chain):
    chain.loc[3:, "d"] = np.nan
    chain.loc[390:] = np.nan
    result = sn.learn_graph(chain)
    assert sn.compare(result, CHAIN).exact and list(result.edges["rows"]) == [390, 390]
    assert "Dropped 10 of 400 rows in which every variable is missing." in result.notes
    assert len(result.untested_pairs) == 3


@pytest.mark.parametrize(
    "convert",
    [
        lambda t: t.astype({"kind": object}),
        lambda t: t.astype({"kind": pd.CategoricalDtype(["unused", "elm", "oak", "ash"])}),
        lambda t: t.replace({"oak": "None", "elm": "z", "ash": "nil"}),
        lambda t: t.assign(kind=t["kind"].map({"oak": 7, "elm": 2, "ash": 4}).astype("category")),
        lambda t: pl.from_pandas(t).cast({"kind": pl.Categorical}),
        lambda t: pa.Table.from_pandas(t.astype({"kind": "category"})),
    ],
    ids=["objects", "categories", "other names", "coded categories", "polars", "pyarrow"],
)
def test_a_label_is_the_same_however_it_is_held(star, convert):
    star.loc[::9, "kind"] = None
    tables = [as_table(t, missing="use", roles=Roles(True)) for t in (star, convert(star))]
    np.testing.assert_array_equal(tables[0].values, tables[1].values)
    assert tables[1].labels == {"kind"}


def test_labels_become_variables_when_asked_for(star):
    result = sn.learn_graph(star, categorical=True)
    assert sn.compare(result, STAR).exact and result.edges["partial_correlation"].isna().all()
    coded = star.assign(kind=star["kind"].map({"oak": 30, "elm": 10, "ash": 20}))
    np.testing.assert_array_equal(
        sn.learn_graph(coded, categorical="kind").p_values, result.p_values
    )
    with pytest.warns(sn.DataWarning, match="Set aside 'kind'.*categorical=True"):
        assert as_table(star).names == list("xyz")


def test_a_file_of_words_needs_no_keyword(tmp_path):
    rng = np.random.default_rng(0)
    codes = rng.integers(3, size=(400, 3))
    for k in (1, 2):
        codes[:, k] = np.where(rng.random(400) < 0.6, codes[:, k - 1], codes[:, k])
    words = pd.DataFrame(np.array(["None", "mild", "severe"])[codes], columns=list("abc"))
    words.to_csv(path := tmp_path / "words.csv", index=False)
    result = sn.learn_graph(path, missing="error")
    assert sn.compare(result, CHAIN).exact and result.n_rows == 400
    with pytest.raises(sn.DataError, match=r"At least 2 numeric columns.*learn_graph"):
        sn.sing(path)


@pytest.mark.parametrize("categorical", [None, True, ["size"]])
@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_ordered_categories_keep_their_order(chain, library, categorical):
    rank = np.digitize(chain["d"], [-0.5, 0.5])
    frame = chain[["a"]].assign(size=pd.Categorical.from_codes(rank, SIZES, ordered=True))
    if library == "polars":
        frame = pl.DataFrame(
            {"a": chain["a"], "size": pl.Series(list(frame["size"]), dtype=pl.Enum(SIZES))}
        )
    elif library == "pyarrow":
        frame = pa.Table.from_pandas(frame)
    table = as_table(frame, roles=Roles(categorical))
    assert not table.labels and table.levels == {"size": SIZES}
    np.testing.assert_array_equal(table.values[1], rank)


def test_naming_a_column_overrules_an_order_that_a_reader_guessed(star):
    frame = star.astype({"kind": pd.CategoricalDtype(["oak", "elm", "ash"], ordered=True)})
    frame.attrs[GUESSED_ORDER] = True
    assert not as_table(frame, roles=Roles(True)).labels
    assert as_table(frame, ["x", "kind"], roles=Roles("kind")).labels == {"kind"}
    assert as_table(frame, roles=Roles("kind", given="kind")).given.labels == {"kind"}


def test_spellings_are_merged_and_identifiers_are_set_aside(star):
    messy = star.assign(
        kind=star["kind"].mask(star.index % 7 == 3, star["kind"].str.upper() + " "),
        name=[f"tree {k}" for k in range(400)],
        seen=np.repeat(["01/02/2024", "15/02/2024"], 200),
    )
    with pytest.warns(sn.DataWarning) as caught:
        table = as_table(messy, roles=Roles(True))
    np.testing.assert_array_equal(table.values, as_table(star, roles=Roles(True)).values)
    assert sorted(table.levels["kind"]) == ["ash", "elm", "oak"]
    for warning, start in zip(
        caught, ["Set aside 'name'", "Set aside 'seen'", "Merged"], strict=True
    ):
        assert str(warning.message).startswith(start)


def test_levels_that_look_missing_or_numeric_are_never_lost_in_silence(star):
    with pytest.warns(sn.DataWarning, match="Kept 'NA' as a level of 'kind'"):
        assert as_table(star.replace("oak", "NA"), missing="error", roles=Roles(True)).labels
    doors = star.replace({"oak": "2", "elm": "4", "ash": "5 or more"})
    doors.loc[::2, "kind"] = "3"
    with pytest.warns(sn.DataWarning, match="Took 'kind' as labels"):
        assert len(as_table(doors, roles=Roles(True)).levels["kind"]) == 4
    with pytest.raises(sn.DataError, match="'kind' is numeric, but has '5 or more'"):
        as_table(doors)


def test_masked_records_and_wide_integers(chain):
    records = np.ma.array(chain.assign(k=np.arange(400) % 7).to_records(index=False))
    records["a"][3] = records["k"][5] = np.ma.masked
    gaps = np.argwhere(np.isnan(as_table(records, missing="use").values))
    assert gaps.tolist() == [[0, 3], [4, 5]]
    wide = pl.Series("k", [None] + [2**100 * (k % 7) for k in range(1, 400)], dtype=pl.Int128)
    table = as_table(pl.from_pandas(chain).with_columns(wide), missing="use")
    np.testing.assert_array_equal(table.values[4, :3], [np.nan, 2.0**100, 2.0**101])
