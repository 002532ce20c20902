"""Every method meets awkward tables with a warning or an error that names the columns."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import sing_nb as sn

CHAIN = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame.to_numpy(),
        lambda frame: frame.to_numpy().tolist(),
        lambda frame: frame.astype("Float64"),
        lambda frame: frame.astype(str),
        lambda frame: frame.to_dict("list"),
        lambda frame: frame.to_records(index=False),
        pl.from_pandas,
        lambda frame: pl.from_pandas(frame).lazy(),
    ],
)
def test_containers_give_the_same_scores(chain, convert):
    np.testing.assert_array_equal(sn.n_sing(convert(chain)).score, sn.n_sing(chain).score)


def test_polars_columns_that_are_no_numbers_are_set_aside(chain):
    nested = pl.Series("nested", [[1, 2]] * 400, dtype=pl.Array(pl.Int64, 2))
    with pytest.warns(sn.DataWarning, match="Set aside 'nested'"):
        assert sn.learn_graph(pl.from_pandas(chain).with_columns(nested)).names == list("abcd")


def test_boolean_and_nullable_columns(chain):
    table = chain[["a", "d"]].assign(
        flag=pd.array(chain["a"] + chain["d"] > chain["b"], dtype="boolean")
    )
    table.loc[3, "flag"] = pd.NA
    assert sn.compare(sn.learn_graph(table), [("d", "flag")]).exact
    with pytest.warns(sn.DataWarning, match="Dropped 1 of 400 rows.*'flag'"):
        assert sn.learn_graph(table, missing="drop").n_rows == 399


@pytest.mark.parametrize(
    "column",
    ["text", pd.date_range("2020", periods=400), np.nan, np.arange(1, 401)],
    ids=["text", "date", "empty", "row number"],
)
def test_columns_that_are_no_measurements_are_set_aside(chain, method, column):
    table = chain.assign(extra=column)
    with pytest.warns(sn.DataWarning, match="Set aside 'extra'"):
        result = method(table)
    assert result.names == list("abcd") and "'extra'" in repr(result)
    assert method(table, columns=["c", "a"]).names == ["c", "a"]


def test_missing_cells(chain, method):
    chain.loc[100:, "d"] = np.nan
    before = chain.copy()
    with pytest.warns(sn.DataWarning, match="Dropped 300 of 400.*Leaving out 'd'.*300 more rows"):
        assert "100 of 400 rows" in repr(method(chain, missing="drop"))
    with pytest.raises(sn.DataError, match=r"'d'.*row 100"):
        method(chain, missing="error")
    pd.testing.assert_frame_equal(chain, before)


@pytest.mark.parametrize("code", [-200, -999, 9999])
def test_a_missing_value_code_points_to_na_values(chain, code):
    chain.loc[::20, "d"] = code
    with pytest.warns(sn.DataWarning, match=rf"'d'.*na_values=\[{code}\]"):
        sn.learn_graph(chain)


def test_a_constant_column_is_an_isolated_node(chain, method):
    chain.insert(1, "same", 7.0)
    with pytest.warns(sn.DataWarning, match="Constant.*'same'"):
        result = method(chain)
    assert result.names == list(chain) and sn.compare(result, CHAIN).exact
    assert np.isfinite(result.score).all()
    result.plot_edge("same", "a")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.assign(w=t["a"]), "'a', 'w' are duplicates"),
        (lambda t: t.assign(w=0.5 * t["b"]), "'b', 'w' are duplicates"),
        (lambda t: t.assign(w=t["a"] - t["d"]), "'a', 'd', 'w' are exactly collinear"),
        (lambda t: t.rename(columns={"c": "a"}), "Duplicate column names: 'a'"),
        (lambda t: t.assign(b=t["b"].mask(t.index == 7, np.inf)), "'b' has an infinity in row 7"),
        (
            lambda t: t.assign(b=t["b"].astype(object).mask(t.index == 7, "oops")),
            "'b'.*'oops' in row 7",
        ),
        (lambda t: t[:2], "at least 3 rows"),
        (lambda t: t[["a"]], "At least 2 numeric columns"),
        (lambda t: t["a"], "one row per sample"),
        (lambda t: None, "one row per sample"),
        (lambda t: np.broadcast_to(1.0, (10**10, 50)), "needs about.*GB"),
        (lambda t: np.broadcast_to(1.0, (50, 10**6)), "limit is 10,000 columns"),
    ],
)
def test_unusable_tables_are_refused(chain, method, change, message):
    with pytest.raises(sn.DataError, match=message):
        method(change(chain))


def test_a_transposed_table_says_so(chain, method):
    with (
        pytest.warns(sn.DataWarning),
        pytest.raises(sn.DataError, match=r"needs at least.*transposed"),
    ):
        method(chain.T)


@pytest.mark.parametrize("unit", [1e-200, 1e200, 1e307])
def test_extreme_units_give_the_usual_graph(chain, method, unit):
    np.testing.assert_allclose(
        method(chain * [unit, 1, unit, 1]).score, method(chain).score, rtol=1e-6
    )


@pytest.mark.filterwarnings("ignore:Over a quarter")
@pytest.mark.parametrize("seed", range(4))
def test_a_column_of_mostly_zeros_gives_the_usual_graph(chain, method, seed):
    rng = np.random.default_rng(seed)
    chain["rare"] = rng.exponential(size=400) * (rng.permutation(400) < 8)
    assert sn.compare(method(chain), CHAIN).exact


def test_duplicate_rows_get_a_warning(chain, method):
    with pytest.warns(sn.DataWarning, match="400 of 800 rows are duplicates.*independent rows"):
        method(pd.concat([chain, chain]))


def test_the_paper_s_method_warns_of_drift(chain):
    with pytest.warns(sn.DataWarning, match="correlated in 'd'.*independent rows.*time="):
        sn.n_sing(chain.assign(d=chain["d"].cumsum()))


def test_constraints(chain, method):
    result = method(chain, required=[("d", "a")], forbidden=[("b", "c")])
    assert result.adjacency[0, 3] and result.adjacency[0, 1] and not result.adjacency[1, 2]
    with pytest.raises(sn.DataError, match="'z', which is not one of the columns 'a', 'b'"):
        method(chain, required=[("a", "z")])
    with pytest.raises(sn.DataError, match="list of pairs"):
        method(chain, forbidden=("a", "b"))


CELLS = st.one_of(st.floats(), st.floats(-3, 3), st.integers(0, 2).map(float))


@st.composite
def tables(draw):
    """Arbitrary floats, or noise with rounded, rescaled and overwritten parts."""
    shape = draw(st.tuples(st.integers(0, 60), st.integers(0, 5)))
    if draw(st.integers(0, 3)) == 0:
        return draw(arrays(float, shape, elements=CELLS))
    table = np.random.default_rng(draw(st.integers(0, 99))).standard_t(2, size=shape).cumsum(axis=1)
    for column in table.T:
        column[:] = column.round(draw(st.sampled_from([-1, 0, 9]))) * draw(
            st.sampled_from([1, 1, 1e-300, 1e300])
        )
        column[: draw(st.sampled_from([0, 0, 1, 20]))] = draw(CELLS)
    return table


def test_any_small_table_gives_a_valid_result_or_a_data_error(method):
    accepted = []

    @settings(
        max_examples=150, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
    )
    @given(tables(), st.integers(1, 3), st.sampled_from(["standardize", "normal_scores"]))
    def run(table, degree, marginals):
        options = {} if method is sn.learn_graph else {"degree": degree, "marginals": marginals}
        before = table.copy()
        with warnings.catch_warnings(action="ignore", category=sn.DataWarning):
            try:
                result = method(table, **options)
            except sn.DataError:
                return
            finally:
                assert np.array_equal(table, before, equal_nan=True)
        accepted.append(result)
        assert np.array_equal(result.adjacency, result.adjacency.T)
        assert not result.adjacency.diagonal().any()
        assert np.isfinite(result.score).all() and (result.score >= 0).all()
        assert np.isfinite(result.edges.iloc[:, 2:].to_numpy(dtype=float)).all()

    run()
    assert len(accepted) >= 15
