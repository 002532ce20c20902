import io
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import psutil
import pytest

import sing_nb as sn
from sing_nb.cli import main


@pytest.fixture
def table(chain, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chain.assign(site="north").to_csv("table.csv", index=False)
    return "table.csv"


def test_edges_go_to_standard_output_and_notices_to_standard_error(table, chain, capsys):
    assert (
        main([table, "--out", "r.json", "--out", "r.graphml", "--out", "r.csv", "--plot", "r.png"])
        == 0
    )
    out, err = capsys.readouterr()
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(out)), sn.learn_graph(chain).edges)
    assert "warning: Set aside 'site'" in err and "2 edges among 4 variables" in err
    assert len(sn.load_result("r.json").edges) == len(nx.read_graphml("r.graphml").edges) == 2
    assert pd.read_csv("r.csv").equals(pd.read_csv(io.StringIO(out)))


def test_options_reach_the_method(table, chain, capsys):
    assert (
        main(
            [
                table,
                "--degree",
                "1",
                "--no-debias",
                "--columns",
                "a,b,d",
                "--required",
                "a,d",
                "--quiet",
            ]
        )
        == 0
    )
    out, err = capsys.readouterr()
    expected = sn.sing(chain, 1, debias=False, columns=list("abd"), required=[("a", "d")])
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(out)), expected.edges)
    assert not err


def test_a_terminal_gets_an_aligned_table(table, capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    main([table])
    assert capsys.readouterr().out.split()[:3] == ["source", "target", "score"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "No such file"),
        (["."], "directory"),
        (["table.csv", "--columns", "a,z"], "No column is named 'z'"),
        (["table.csv", "--columns", "a,b", "--degree", "0"], "at least 1"),
        (["table.csv", "--columns", "a,b", "--marginals", "log"], "in line "),
        (["table.csv", "--method", "sing", "--alpha", "0.1"], "belongs to --method local"),
        (["table.csv", "--out", "table.csv"], "overwrite the table"),
        (["table.csv", "--out", "r.xyz"], ".graphml"),
        (["table.csv", "--plot", "absent/r.png"], "folder does not exist"),
        (["table.csv", "--method", "lasso"], "choose from"),
        (["--categorical", "absent.csv"], "No such file"),
        (["table.csv", "--method", "sing", "--given", "a"], "--given belongs to --method local"),
        (["table.csv", "--degree", "2", "--time"], "sing, which --degree selects"),
        (["table.csv", "--method", "n-sing", "--missing", "use"], "--missing use belongs to"),
        (["table.csv", "--lags", "2"], "needs --time"),
        (["table.csv", "--hidden", "some"], "a whole number or auto"),
        (["table.csv", "--bootstrap", "0"], "at least 1"),
        (["table.csv", "--subject", "sites"], "Did you mean 'site'"),
        ([], "--example butterfly"),
    ],
)
def test_bad_input_exits_2_with_one_line(table, arguments, message, capsys):
    with pytest.raises(SystemExit) as stop:
        sys.exit(main(arguments))
    out, err = capsys.readouterr()
    assert stop.value.code == 2 and not out and len(err.splitlines()) == 1 and message in err


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main(list(arguments)) == 0
        out, err = capsys.readouterr()
        return pd.read_csv(io.StringIO(out)), err

    return run


@pytest.fixture
def study(tmp_path, monkeypatch):
    """30 people on 20 days. b follows a in one arm, c follows yesterday's a, and pet follows d."""
    monkeypatch.chdir(tmp_path)
    a, b, c, d, age = (rng := np.random.default_rng(0)).normal(size=(5, 30, 20))
    b[:15] += 2 * a[:15]
    c[:, 1:] += a[:, :-1]
    frame = pd.DataFrame(np.reshape([a, b, c, d, age], (5, -1)).T, columns=[*"abcd", "age"])
    frame["pet"] = np.array(["None", "cat", "dog"])[
        np.digitize(frame.d + rng.normal(size=600), [-1, 1])
    ]
    frame["person"], frame["arm"] = [f"P{k // 20}" for k in range(600)], ["=x"] * 300 + ["y"] * 300
    frame["day"] = np.tile(pd.date_range("2024-03-01", periods=20), 30)
    frame.loc[::9, "d"] = np.nan
    frame.to_csv("study.csv", index=False)
    return "study.csv"


def same(printed, expected):
    pd.testing.assert_frame_equal(printed, expected, check_dtype=False)


@pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")
@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("study.csv", {}),
        ("study.csv --missing drop", {"missing": "drop"}),
        ("--categorical study.csv", {"categorical": True}),
        ("--categorical pet --time study.csv", {"categorical": ["pet"], "time": True}),
        (
            "study.csv --given age --given arm --columns a,b,d",
            {"given": ["age", "arm"], "columns": [*"abd"]},
        ),
        ("study.csv --hidden 1 --seed 3", {"hidden": 1, "seed": 3}),
    ],
)
def test_flags_are_the_keywords(study, run, flags, keywords):
    same(run(*flags.split())[0], sn.learn_graph(study, **keywords).edges)


def test_parts_of_a_whole(tmp_path, run):
    amounts = np.exp(np.random.default_rng(0).normal(size=(200, 8)))
    np.save(path := str(tmp_path / "shares.npy"), amounts / amounts.sum(axis=1, keepdims=True))
    assert "--compositional" in run(path)[1]
    edges, err = run("--compositional", path)
    assert len(edges) <= 1 and "compositional=True)" in err


def test_no_hidden_cause_gives_no_loadings(table, run):
    assert "Correlations with the hidden" not in run(table, "--hidden", "auto")[1]
    assert "Correlations with the hidden causes (4)" in run(table, "--hidden", "1")[1]


def test_sing_drops_incomplete_rows(study, run):
    assert "Dropped 67 of 600 rows" in run(study, "--degree", "1")[1]


def test_links_across_steps_are_not_lost(study, run):
    flags = [study, "--subject", "person", "--time", "day", "--lags", "2", "--columns", "a,b,c"]
    edges, err = run(*flags)
    assert edges[["source", "target"]].to_numpy().tolist() == [["a", "b"]]
    assert ["a", "c", "1"] in [line.split()[:3] for line in err.splitlines()]
    assert "warning: Links across steps" in run(*flags, "--quiet")[1]
    run(*flags, "--out", "r.csv", "--out", "r.json", "--plot", "r.html")
    same(pd.read_csv("r.lagged.csv"), sn.load_result("r.json").lagged)
    assert sn.load_result("r.json").options["lags"] == 2 and "<script" in Path("r.html").read_text(
        "utf-8"
    )


def test_groups_give_their_differences_and_their_edges(study, run):
    outputs = ["--out", "r.csv", "--out", "r.json", "--plot", "r.png"]
    differences, err = run(study, "--by", "arm", "--columns", "a,b,d", *outputs)
    assert differences[["source", "target", "strongest_in"]].to_numpy().tolist() == [
        ["a", "b", "'=x"]
    ]
    assert "1 difference between 2 groups" in err and len(sn.load_result("r.json").results) == 2
    assert pd.read_csv("r.edges.csv")["group"].tolist() == ["'=x"] and Path("r.png").stat().st_size


def test_groups_are_resampled_one_by_one_and_share_a_graphml_file(study, run):
    flags = "--by arm --columns a,b,d --bootstrap 3 --out r.csv --out r.graphml"
    assert "y: " in run(study, *flags.split())[1]
    first_arm = sn.read_table(study, columns=[*"abd"])[:300]
    resampled = pd.read_csv("r.bootstrap.csv").query("group != 'y'").drop(columns="group")
    same(resampled, sn.bootstrap(first_arm, 3).edges)
    assert pd.read_csv("r.nodes.csv")["group"].tolist() == ["'=x"] * 3 + ["y"] * 3
    [(*ends, figures)] = nx.read_graphml("r.graphml").edges(data=True)
    assert (ends, figures["group"], figures["differs"]) == (["a", "b"], "=x", True)


def test_ranking_and_bootstrap(table, chain, run):
    same(run("--ranking", table)[0], sn.learn_graph(chain).ranking())
    assert len(run(table, "--ranking", "3", "--degree", "1")[0]) == 3
    stability = sn.bootstrap(chain, 4, alpha=0.1)
    same(run(table, "--bootstrap", "4", "--alpha", "0.1", "--out", "r.csv")[0], stability.edges)
    same(pd.read_csv("r.nodes.csv", index_col=0), stability.nodes)


def test_transpose(table, chain, run):
    chain.T.to_csv("turned.csv")
    same(run("turned.csv", "--transpose")[0], run(table)[0])


def test_a_code_with_a_decimal_comma_is_not_split_in_silence(table, chain, run):
    chain.mask(chain > 2.5, -99.9).to_csv(table, sep=";", decimal=",", index=False)
    assert "write --na-values=-99.9" in run(table, "--na-values=-99,9")[1]
    assert "warning" not in run(table, "--na-values=-99.9")[1]


@pytest.mark.parametrize(
    ("flags", "stream"),
    [
        ("table.csv --out=~/table.csv", None),
        ("~/table.csv --out link.csv", None),
        ("table.csv --plot link.png", None),
        ("table.csv --time --out r.csv", None),
        ("- --out table.csv", "stdin"),
        ("- --out table.csv", "pipe"),
        ("table.csv", "stdout"),
    ],
)
def test_no_output_overwrites_the_table(table, flags, stream, monkeypatch, capsys):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    before = Path(table).read_bytes()
    Path("link.csv").hardlink_to(table)
    Path("link.png").symlink_to(table)
    Path("r.lagged.csv").symlink_to(table)
    with (
        Path(table).open("a" if stream == "stdout" else "r") as file,
        monkeypatch.context() as patch,
    ):
        if stream == "pipe":
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(before)))
        elif stream:
            patch.setattr(sys, stream, file)
        assert main(flags.split()) == 2
    assert "the table" in capsys.readouterr().err and Path(table).read_bytes() == before


@pytest.mark.parametrize("path", ["folder.csv", "table.csv/r.csv", "x" * 300 + ".csv"], ids=len)
def test_an_unwritable_output_is_found_before_the_table_is_read(table, path, capsys):
    Path("folder.csv").mkdir()
    assert main([table, "--out", path]) == 2
    assert capsys.readouterr().err.startswith("sing-nb: error: Cannot write")


def test_an_output_that_fails_late_does_not_take_the_others(table, capsys, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(nx, "write_graphml", fail)
    assert main([table, "--out", "r.graphml", "--out", "r.csv"]) == 2
    out, err = capsys.readouterr()
    assert out == Path("r.csv").read_text() and "No space left" in err


def test_a_full_disk_on_standard_output_gives_one_message(table):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "sing_nb", table, "--quiet", "--columns", "a,b"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, timeout=300)
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "No space left" in done.stderr


def test_the_memory_guard_heeds_ulimit():
    script = """
import resource, psutil, sing_nb.limits as limits
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 10**8,) * 2)
limits.check_shape(10**4, 100)
limits.check_shape(10**5, 100)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=300
    )
    assert "100,000 rows" in done.stderr and "ulimit leaves, 0.1 GB" in done.stderr


def test_ctrl_c_while_workers_start_is_quiet(child_process):
    command = [sys.executable, "-m", "sing_nb", "--example", "mixed_tree", "--n-jobs", "2"]
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with child_process(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=listen, start_new_session=True
    ) as process:
        workers = psutil.Process(process.pid).children
        while not any("numpy" in part.path for child in workers() for part in child.memory_maps()):
            assert process.poll() is None
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        assert process.communicate(timeout=300)[1] == "sing-nb: interrupted\n"
        assert process.returncode == 130


def test_ctrl_c_exits_130_without_a_traceback(child_process):
    data = sn.datasets.mixed_tree(600, d=200)[0].assign(site="north").to_csv(index=False)
    command = [sys.executable, "-m", "sing_nb", "-"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    with child_process(command, text=True, preexec_fn=listen, **pipes) as process:
        process.stdin.write(data)
        process.stdin.close()
        assert "Set aside" in process.stderr.readline()  # the work has begun
        os.kill(process.pid, signal.SIGINT)
        assert process.wait(timeout=60) == 130
        assert process.stderr.read() == "sing-nb: interrupted\n"


def test_two_outputs_may_not_write_one_file(chain, tmp_path, capsys):
    chain.to_csv(table := tmp_path / "chain.csv", index=False)
    (tmp_path / "link.csv").symlink_to(tmp_path / "out.csv")
    for second in ("out.lagged.csv", "link.csv"):
        outputs = ["--out", str(tmp_path / "out.csv"), "--out", str(tmp_path / second)]
        assert main([str(table), "--time", *outputs]) == 2
        assert "would both write" in capsys.readouterr().err
    assert not (tmp_path / "out.csv").exists()


def test_no_control_character_reaches_the_terminal(chain, tmp_path, capsys):
    frame = chain.rename(columns={"a": "a\x1b[2J"}).assign(g=["u\x1b[31m", "v\x07"] * 200)
    frame.to_csv(table := tmp_path / "chain.csv", index=False)
    for flags in (["--by", "g", "--bootstrap", "2"], ["--time", "g"], ["--encoding", "\x1b"]):
        main([str(table), *flags])
        printed = "".join(capsys.readouterr())
        assert "\\x1b" in printed and printed.replace("\n", "").isprintable()
