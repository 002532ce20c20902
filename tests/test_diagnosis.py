"""The warnings that name a keyword, and the remedy for compositions."""

import ast
import re
import shlex
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import sing_nb as sn
from sing_nb.cli import main
from sing_nb.data.build import as_table
from sing_nb.data.table import Roles, Table
from sing_nb.diagnosis.diagnose import diagnose

from compositions import taxa
from troubles import CLEAN, TROUBLED, chain, diary, factor, grouped, series, shuffled, words

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")
NO_EDGES = np.zeros((2, 0), dtype=int)
FACTORS = [name for name in TROUBLED if name.startswith("factor")]


def advice(frame, **roles):
    """The warnings without a search, for tables in which no hub needs excusing."""
    return diagnose(as_table(frame, missing="use", roles=Roles(**roles)), NO_EDGES)


def advice_in(result):
    return [note for note in result.notes if "so some edges may be false. " in note]


def keyword_in(note):
    keyword, value = re.search(r"[Uu]se (\w+)=(\[.*?\]|'.*?'|True)", note).groups()
    return {keyword: ast.literal_eval(value)}


def test_clean_tables_are_silent():
    warned = [name for name, draw in CLEAN.items() if advice_in(sn.learn_graph(draw(0)))]
    assert not warned


@pytest.mark.parametrize(
    "name", ["butterfly", "nonparanormal", "cubic_chain", "star", "mixed_tree"]
)
def test_built_in_data_is_silent(name):
    assert not sn.learn_graph(getattr(sn.datasets, name)()[0]).notes


@pytest.mark.parametrize("name", [name for name in TROUBLED if name not in FACTORS])
def test_one_warning_for_each_trouble(name):
    draw, keywords = TROUBLED[name]
    for seed in range(3):
        notes = advice(draw(seed))
        assert len(notes) == len(keywords), notes
        assert all(keyword in note for keyword, note in zip(keywords, notes, strict=True))


@pytest.mark.parametrize(
    "name", ["batches", "numbered people, shuffled", "shuffled dates", "diary"]
)
def test_the_keyword_as_written_silences_its_warning(name):
    frame = TROUBLED[name][0](0)
    keywords = {k: v for note in advice(frame) for k, v in keyword_in(note).items()}
    assert keywords and not advice(frame, **keywords)


def test_whole_readings_of_which_half_share_a_cause_are_no_counts_at_depth():
    rng = np.random.default_rng(0)
    lit = rng.poisson(rng.lognormal(6, 0.7, (800, 1)) * rng.lognormal(0, 0.3, (800, 8)))
    [note] = advice(pd.DataFrame(np.hstack([lit, rng.integers(170, size=(800, 7))])))
    assert "hidden=" in note


def test_a_factor_is_named_unless_it_is_modelled():
    for seed in range(5):
        table = as_table(factor(seed, n=1500, d=30))
        [note] = diagnose(table, NO_EDGES)
        assert "hidden='auto' (--hidden auto)" in note
    assert not sn.learn_graph(table, hidden="auto").notes


def test_ratings_with_a_factor_are_no_composition():
    [note] = advice(factor(0, n=1500, d=30).apply(np.digitize, bins=[0, 0.7, 1.4]))
    assert "hidden=" in note


def test_a_second_trouble_is_named_beside_the_keyword_for_the_first():
    [note] = advice(diary(0), subject="person")
    assert "time='day' (--time day)" in note
    shift = np.arange(600) % 2
    frame = grouped(0, "kit", 4).assign(sex=words(shift))
    frame.iloc[:, :5] += shift[:, None]
    assert len(advice(frame)) == 1
    [note] = advice(frame, given=["kit"])
    assert keyword_in(note) == {"given": ["kit", "sex"]}


def test_a_batch_in_number_codes_is_declared_a_label():
    [note] = advice(grouped(0, "batch", 6, text=False))
    assert "given=['batch']" in note and "with categorical=['batch']" in note


def test_a_label_in_the_graph_needs_no_warning():
    assert not advice_in(sn.learn_graph(grouped(0, "kit", 3), categorical=True))


def test_a_day_and_an_hour_are_one_clock():
    day, hour = np.divmod(np.arange(600), 24)
    [note] = advice(shuffled(series(0).assign(day=day, hour=hour)))
    assert keyword_in(note) == {"time": ["day", "hour"]}


def prompts(seed, names, slow=0.0):
    """30 people on 12 days at 5 prompts. Only `a` bears on another item: `b`, one prompt later."""
    rng, (person, day, beep) = np.random.default_rng(seed), np.indices((30, 12, 5)).reshape(3, -1)
    items = lfilter([1], [1, -0.4], rng.normal(size=(4, 30, 60)))
    items[1, :, 1:] += 0.5 * items[0, :, :-1]
    items = items.reshape(4, -1) + rng.normal(size=(4, 30))[:, person]
    items[2:] += slow * lfilter([1], [1, -0.8], rng.normal(size=(2, 30, 12)))[:, person, day]
    columns = zip(["person", *names, *"abcd"], [person, day, beep, *items], strict=True)
    return pd.DataFrame(dict(columns))


@pytest.mark.parametrize(
    ("names", "slow", "arrange"),
    [
        (["day", "beep"], 0, pd.DataFrame.copy),
        (["day", "beep"], 0.6, shuffled),
        (["visit", "trial"], 0.6, pd.DataFrame.copy),
        (["zi", "apel"], 0, pd.DataFrame.copy),
    ],
)
def test_the_advice_for_a_diary_leads_to_its_link(names, slow, arrange):
    frame = arrange(prompts(0, names, slow))
    keywords = {k: v for note in advice(frame) for k, v in keyword_in(note).items()}
    assert keywords == {"subject": "person", "time": names}
    result = sn.learn_graph(frame, **keywords)
    links = result.lagged.query("source != target")
    assert links[["source", "target"]].to_numpy().tolist() == [["a", "b"]]
    assert not result.n_edges and not advice_in(result)


@pytest.mark.parametrize("shift", [0, 1])
def test_the_advice_for_a_few_stations_leaves_no_edge(shift):
    rng, (day, station) = np.random.default_rng(0), np.divmod(np.arange(900), 3)
    slow = lfilter([1], [1, 0, 0, -0.9], rng.normal(size=(900, 4)), axis=0)
    frame = pd.DataFrame(slow + shift * station[:, None])
    frame = frame.assign(station=words(station), date=np.datetime64("2024-01-01") + day)
    [note] = advice(frame)
    assert "time='date' (--time date) with subject='station'" in note
    assert not sn.learn_graph(frame, time="date", subject="station").n_edges


@pytest.mark.parametrize("units", [["month", "day", "hour"], ["year", "month", "day"]])
def test_the_advice_for_a_split_clock_leaves_no_edge(units):
    stamps = pd.date_range("2021-11-20", periods=900, freq="h" if "hour" in units else "D")
    slow = lfilter([1], [1, -0.9], np.random.default_rng(0).normal(size=(900, 4)), axis=0)
    frame = pd.DataFrame(slow).assign(**{unit: getattr(stamps, unit) for unit in units[::-1]})
    for table in (frame, shuffled(frame)):
        [note] = advice(table)
        assert keyword_in(note) == {"time": units}
    assert not sn.learn_graph(table, time=units).n_edges


def test_advice_comes_before_the_search_and_only_once(monkeypatch):
    with pytest.warns(sn.DataWarning) as caught:
        sn.learn_graph(series(0))
    assert len(caught) == 1

    def stop(*_, **__):
        raise InterruptedError

    monkeypatch.setattr("sing_nb.pipeline.find_graph", stop)
    with pytest.warns(sn.DataWarning, match="time=True"), pytest.raises(InterruptedError):
        sn.learn_graph(series(0))


def test_repeated_rows_do_not_make_a_count_an_identifier():
    frame = chain(0, n=900).assign(v0=lambda t: np.exp(3.5 + 0.6 * t["v0"]).round())
    assert not advice(shuffled(pd.concat([frame, frame[:250]])))


def test_the_warning_is_raised_kept_and_its_flag_runs(tmp_path, capsys):
    frame = grouped(0, "the kit", 4)
    with pytest.warns(sn.DataWarning, match="The 4 levels of 'the kit' shift"):
        [note] = advice_in(sn.learn_graph(frame))
    frame.to_csv(path := tmp_path / "table.csv", index=False)
    assert not main([str(path), *shlex.split(re.search(r"\((--given .*?)\)", note)[1])])
    assert "levels of" not in capsys.readouterr().err


def test_a_wide_table_needs_no_square_matrix():
    rng, d = np.random.default_rng(0), 10_000
    values = rng.normal(size=(d, 150)) + rng.normal(size=150)
    table = Table(values, [f"g{k}" for k in range(d)], np.arange(150), 150)
    tracemalloc.start()
    [note] = diagnose(table, NO_EDGES)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "hidden=" in note and peak < d * d


def test_a_tall_table_is_sampled():
    [note] = advice(shuffled(grouped(0, "id", 500, text=False, n=45_000)))
    assert keyword_in(note) == {"subject": "id"}


def test_awkward_tables_pass_quietly():
    """Few rows, ties, constants and gaps must give no error, and hardly a warning."""
    rng, warned = np.random.default_rng(0), 0
    for _ in range(60):
        n, d = rng.integers(20, 80), rng.integers(3, 9)
        values = rng.poisson(rng.choice([0.05, 1, 30], (d, 1)), (d, n)).astype(float)
        values[rng.random((d, n)) < rng.choice([0, 0.3, 0.95], (d, 1))] = np.nan
        names = list(rng.permutation(["id", "day", "batch", *"abcdef"])[:d])
        aside = {"note": rng.integers(n, size=n).astype(float), "when": rng.random(n).round(1)}
        kinds = {"note": "text", "when": "date"}
        table = Table(values, names, np.arange(n), n, aside=aside, aside_kinds=kinds)
        warned += bool(diagnose(table, NO_EDGES))
    assert warned <= 3


@pytest.mark.parametrize(
    "report", ["counts", "shares, dominant parts", "rounded percentages", "log-ratios"]
)
def test_following_the_warning_leaves_the_chain_of_taxa(report):
    frame = taxa(report, 0, n=400, d=24, chained=8)
    [note] = advice(frame)
    graph = sn.learn_graph(frame, **keyword_in(note)).adjacency
    assert graph.diagonal(1)[:7].all() and graph.sum() // 2 <= 8
