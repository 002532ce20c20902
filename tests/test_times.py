"""The same instants give the same steps, however they are written."""

import io

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import sing_nb as sn
from sing_nb.data.build import as_table
from sing_nb.data.table import Roles


def noise(n):
    return pd.DataFrame(np.random.default_rng(0).normal(size=(n, 2)), columns=["a", "b"])


def timed(columns, time=None, saved=True):
    """A table with these columns of time, by default after a trip through a CSV file."""
    frame = pd.DataFrame({name: list(cells) for name, cells in columns.items()})
    frame = frame.join(noise(len(frame)))
    data = io.BytesIO(frame.to_csv(index=False).encode()) if saved else frame
    return as_table(data, roles=Roles(time=time or list(columns)))


def moves(table):
    return np.diff(table.step).tolist()


# Each skips a few steps, so that a reading with the right order and the wrong pauses fails.
DAYS = pd.date_range("2023-05-01", periods=400).delete([7, 50, 51])
WORKDAYS = pd.bdate_range("2023-05-01", periods=300).delete(range(100, 120))
MONTHS = pd.date_range("2001-05-01", periods=200, freq="MS").delete([7, 50])
HOURS = pd.date_range("2023-12-25", periods=500, freq="h").delete([7, 50])
SPELLINGS = [
    *((DAYS, form) for form in ["%d.%m.%y", "%d. %m. %Y", "%m/%d/%y", "%d-%b-%Y", "%d-%b-%y"]),
    *((DAYS, form) for form in ["%d%b%Y", "%d%b%y", "%B %d, %Y", "%a %d %b %Y", "%Y年%m月%d日"]),
    *((DAYS, form) for form in ["%Y%m%d", "%d%m%Y", "%d%m%y", "%y%m%d", "%Y_%m_%d"]),
    *((MONTHS, form) for form in ["%m.%Y", "%Y.%m", "%Y%m", "%b-%y", "%B %Y", "%Ym%m", "%d.%m.%y"]),
    *((HOURS, form) for form in ["%d%b%Y:%H:%M:%S", "%d.%m.%y %H.%M", "%m/%d/%Y %I:%M %p"]),
    *((HOURS, form) for form in ["%F %T CET", "%a %b %d %T UTC %Y", "%F %T Europe/Oslo"]),
    *(
        (HOURS, form)
        for form in ["%Y%m%d%H", "%F %H", "%Y%m%dT%H%M", "%d/%b/%Y:%T -0700", "%FT%T.%fZ"]
    ),
    (pd.date_range("1950", periods=600, freq="MS"), "%d/%m/%y"),
    (pd.date_range("2019-01-07", periods=200, freq="7D").delete(9), "%G-W%V"),
]


@pytest.mark.parametrize(("dates", "form"), SPELLINGS, ids=[form for _, form in SPELLINGS])
def test_a_date_may_be_spelled_in_any_way(dates, form):
    right, texts = moves(timed({"t": dates}, saved=False)), dates.strftime(form)
    assert len(set(right)) > 1 or dates.freq
    for spelled in (texts, texts.str.upper()):
        assert moves(timed({"t": spelled})) == right
    assert moves(timed({"t": texts[::-1]}))[::-1] == [-move for move in right]


def test_months_without_a_leading_zero_stay_apart():
    with pytest.warns(sn.DataWarning, match="Kept 't' as text"):
        table = timed({"t": [f"{month.year}.{month.month}" for month in MONTHS]})
    assert moves(table) == moves(timed({"t": MONTHS}))


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/New_York", "Europe/London"])
def test_a_zone_name_tells_the_repeated_hour_apart(zone):
    hours = pd.date_range("2023-10-27", periods=300, freq="h", tz=zone)
    table = timed({"t": hours.strftime("%d.%m.%Y %H:%M %Z")})
    assert set(moves(table)) == {1}
    assert np.array_equal(table.time_of_day, 3600 * hours.hour)


@pytest.mark.parametrize(
    "texts",
    [
        [f"{day:02}/{month:02}/2023" for month in (1, 2, 3) for day in range(1, 11)],
        pd.date_range("2023-01-01", periods=90).strftime("%y-%m-%d"),
        pd.date_range("2023-01-11", periods=90).strftime("%b-%d"),
    ],
    ids=["day or month", "day or year", "no year"],
)
def test_two_readings_with_different_orders_are_refused(texts):
    with pytest.raises(sn.DataError, match=r"two ways.*in line \d+ is .* or .*2024-01-31"):
        timed({"t": texts})


@pytest.mark.parametrize("dates", [DAYS, WORKDAYS, MONTHS, HOURS], ids=lambda dates: len(dates))
def test_counts_since_an_epoch_and_split_columns_are_dates(dates):
    right = moves(timed({"t": dates}, saved=False))
    seconds = (dates - pd.Timestamp(0)).total_seconds()
    parts = {unit: getattr(dates, unit) for unit in ["year", "month", "day", "hour"]}
    for columns in [
        {"t": seconds},
        {"t": 1000 * seconds},
        {"t": seconds / 86400 + 25569},
        parts,
        dict(reversed(parts.items())),
        dict(zip("uvwx", parts.values(), strict=True)),
        parts | {"month": dates.month_name()},
        {"year": dates.year, "doy": dates.day_of_year, "hour": dates.hour},
        {"date": dates.date, "hour": dates.hour},
        {"year": dates.year, "stamp": dates},
        {"date": dates.date, "clock": dates.time},
    ]:
        assert moves(timed(columns)) == right, list(columns)


@pytest.mark.parametrize("season", [[6, 7, 8], [1, 2, 3], [12, 1, 2]])
def test_a_season_does_not_follow_the_same_season_a_year_before(season):
    dates = MONTHS[MONTHS.month.isin(season)]
    table = timed({"year": dates.year, "month": dates.month})
    assert moves(table) == np.diff(12 * dates.year + dates.month).tolist()


def test_fields_in_the_wrong_order_are_never_taken_in_silence():
    for texts in (DAYS[:200].strftime("%d.%m"), MONTHS.strftime("%m.%y")):
        with pytest.raises(sn.DataError, match="may be a number or a date"):
            timed({"t": texts})
    block, trial = np.divmod(np.arange(200), 4)
    with pytest.warns(sn.DataWarning, match="name the coarsest column first"):
        timed({"trial": trial, "block": block})
    assert not timed({"block": block, "trial": trial}).notes


@pytest.mark.parametrize("form", ["%H.%M.%S", "%H%M%S"])
def test_a_clock_time_that_could_be_a_date_keeps_its_order(form):
    seconds = pd.date_range("2023-01-01 10:01", periods=300, freq="s")
    assert min(moves(timed({"t": seconds.strftime(form)}))) == 1


def test_years_and_weeks_follow_the_calendar():
    weeks = pd.date_range("2019-01-07", periods=200, freq="7D").isocalendar()
    assert set(moves(timed({"year": weeks["year"], "week": weeks["week"]}))) == {1}


def test_the_order_of_the_rows_is_checked_against_their_dates():
    frame = noise(len(DAYS)).set_axis(DAYS)
    for data in (
        frame[::-1],
        frame.reset_index(names="date")[::-1],
        frame.reset_index(drop=True).assign(day=2 * np.arange(len(DAYS)))[::-1],
        io.BytesIO(frame[::-1].to_csv().encode()),
    ):
        with pytest.warns(sn.DataWarning) as caught:
            assert set(moves(as_table(data, roles=Roles(time=True)))) == {-1}
        assert "from the last row" in str(caught[-1].message)
    with pytest.warns(sn.DataWarning, match="are out of order"):
        as_table(frame.sample(frac=1, random_state=0), roles=Roles(time=True))
    assert not as_table(frame, roles=Roles(time=True)).notes


def test_labelled_waves_count_by_their_codes(tmp_path):
    person, wave = np.divmod(np.arange(60), 3)
    pyreadstat.write_sav(
        noise(60).assign(person=person, wave=wave + 1),
        path := tmp_path / "panel.sav",
        variable_value_labels={"wave": {1: "start", 2: "6 months", 3: "end"}},
        variable_measure={"wave": "nominal"},
    )
    for data in (path, sn.read_table(path)):
        assert np.array_equal(as_table(data, roles=Roles(subject="person", time="wave")).step, wave)
