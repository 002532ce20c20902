import io
import os
import signal
import subprocess
import sys
from functools import partial

import networkx as nx
import pandas as pd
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
        ([], "--example butterfly"),
    ],
)
def test_bad_input_exits_2_with_one_line(table, arguments, message, capsys):
    with pytest.raises(SystemExit) as stop:
        sys.exit(main(arguments))
    out, err = capsys.readouterr()
    assert stop.value.code == 2 and not out and len(err.splitlines()) == 1 and message in err


def test_ctrl_c_exits_130_without_a_traceback():
    data = sn.datasets.mixed_tree(1500, d=300)[0].assign(site="north").to_csv(index=False)
    command = [sys.executable, "-m", "sing_nb", "-"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    with subprocess.Popen(command, text=True, preexec_fn=listen, **pipes) as process:
        process.stdin.write(data)
        process.stdin.close()
        assert "Set aside" in process.stderr.readline()  # the work has begun
        os.kill(process.pid, signal.SIGINT)
        assert process.wait(timeout=60) == 130
        assert process.stderr.read() == "sing-nb: interrupted\n"
