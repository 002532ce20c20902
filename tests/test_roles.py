"""Columns that say who, when and under what conditions."""

import numpy as np
import pandas as pd
import pytest

import sing_nb as sn
from sing_nb.data.build import as_table
from sing_nb.data.table import Roles


@pytest.fixture
def diary(chain):
    """20 people on 20 days."""
    person, day = np.divmod(np.arange(400), 20)
    return chain.assign(
        person=[f"P{k}" for k in person], day=day, site=np.where(person % 2, "u", "v")
    )


def steps(stamps):
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(len(stamps), 2))).assign(t=stamps)
    return as_table(frame, roles=Roles(time="t")).step


def test_roles_are_read_beside_the_chosen_columns(diary, tmp_path):
    dates = pd.Timestamp("2024-02-20") + pd.to_timedelta(diary["day"], unit="D")
    diary.assign(day=dates.dt.strftime("%d.%m.%Y")).to_csv(path := tmp_path / "d.csv", index=False)
    roles = Roles(given="site", subject=["person"], time="day")
    for data in (diary, path, diary.set_index(["person", "day"])):
        table = as_table(data, ["b", "site", "a"], roles=roles)
        assert table.names == ["b", "a"] and table.given.labels == {"site"}
        np.testing.assert_array_equal([table.subject, table.step], np.divmod(np.arange(400), 20))


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"given": ["site", "age"]}, "given=.* names 'age'"),
        ({"categorical": ["Site"]}, "categorical=.*Did you mean 'site'"),
        ({"given": "person", "subject": "person"}, "'person' is named in both given=.*subject="),
        ({"given": ["a", "a"]}, "names a column twice"),
        ({"subject": 1.5}, "subject must be a column's name"),
        ({"subject": "a"}, "no subject has a second row"),
        ({"time": "day"}, "repeated in 'day': '0' is in row 0 and in row 20.*subject="),
        ({"time": "day", "subject": "site"}, "repeated in 'day' within a subject"),
        ({"time": "site"}, "needs numbers or dates.*'v' in row 0"),
    ],
)
def test_a_wrong_role_is_refused(diary, keywords, message):
    with pytest.raises(sn.DataError, match=message):
        sn.learn_graph(diary, **keywords)


def test_row_order_is_settled_before_rows_are_dropped(diary):
    mixed = diary.sort_values("day", kind="stable").drop(columns="site")
    mixed.loc[[5, 47], "a"] = np.nan
    with pytest.warns(sn.DataWarning, match="Dropped 2 of 400"):
        table = as_table(mixed, missing="drop", roles=Roles(subject="person", time=True))
    np.testing.assert_array_equal(table.step, mixed.dropna()["day"])


def test_rows_without_their_role_are_dropped_and_counted(diary):
    diary.loc[:19, "person"] = diary.loc[30:31, "site"] = diary.loc[50, "day"] = None
    roles = Roles(given="site", subject="person", time="day")
    with pytest.warns(sn.DataWarning, match="23 of 400.*20 in 'person', 2 in 'site', 1 in 'day'"):
        table = as_table(diary, missing="use", roles=roles)
    assert set(table.subject) == set(range(19)) and table.given.n_rows == 377
    with pytest.raises(sn.DataError, match="20 in 'person'"):
        as_table(diary, missing="error", roles=roles)


@pytest.mark.parametrize(
    "stamps",
    [
        pd.date_range("2023-10-28", periods=60, freq="30min", tz="Europe/London"),
        pd.date_range("2023-10-28", periods=60, freq="h", tz="Europe/Paris").astype(str),
        pd.date_range("2024-03-01", periods=60).strftime("%m/%d/%Y"),
        pd.date_range("2019", periods=60, freq="MS").strftime("%d/%m/%Y"),
        pd.date_range("2019", periods=60, freq="BME"),
        pd.period_range("2000", periods=60, freq="Q").astype(str),
        pd.date_range("2024", periods=60) + pd.to_timedelta(np.arange(60) * 37 % 300, unit="min"),
        np.round(np.arange(60) / 3, 2),
    ],
    ids=[
        "zone",
        "offsets",
        "month first",
        "day first",
        "month ends",
        "quarters",
        "diary",
        "thirds",
    ],
)
def test_steps_may_be_shuffled_and_skipped(stamps):
    kept = np.random.default_rng(0).permutation(np.delete(np.arange(60), [7, 20, 21, 22]))
    np.testing.assert_array_equal(steps(stamps[kept]), kept)


def test_weekends_and_holidays_are_no_holes_but_a_missing_month_is():
    days = pd.bdate_range("2023-01-02", periods=260).delete([10, 69, 70, 255])
    assert set(np.diff(steps(days))) == {1}
    assert set(np.diff(steps(days[days.month != 6]))) == {1, 23}


def test_irregular_prompts_are_named_and_no_lag_crosses_the_night():
    day, prompt = np.divmod(np.arange(120), 6)
    minutes = 1440 * day + 540 + 120 * prompt + np.random.default_rng(0).integers(60, size=120)
    with pytest.warns(sn.DataWarning, match="times in 't' are irregular.*hours"):
        moves = np.diff(steps(pd.Timestamp("2024") + pd.to_timedelta(minutes, unit="min")))
    np.testing.assert_array_equal(moves == 1, prompt[1:] > 0)


def test_time_may_span_two_columns(chain):
    outer, inner = np.divmod(np.arange(400), 4)
    for start, crosses in [(1900, True), (1, False)]:  # years and quarters; days and prompts
        table = as_table(chain.assign(u=start + outer, v=inner), roles=Roles(time=["u", "v"]))
        np.testing.assert_array_equal(np.diff(table.step) == 1, crosses | (inner[1:] > 0))
