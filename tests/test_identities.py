"""A column that names things keeps its values, and a file that is shared gives none away."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pytest

import sing_nb as sn
from sing_nb.data.build import as_table
from sing_nb.data.table import Roles

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")


def saved(frame, form):
    getattr(frame, f"to_{form}")(file := io.BytesIO(), index=False)
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize("form", ["csv", "excel", "parquet"])
@pytest.mark.parametrize(
    "names",
    [
        ["1.1", "1.10", "1.2", "1.20"],
        ["7", "07", "007", "8"],
        ["1e2", "100", "10e1", "3"],
        ["aB", "Ab", "ab", "c"],
        [str(2**60 + k) for k in range(4)],
    ],
    ids=lambda names: names[1],
)
def test_subjects_stay_apart(chain, names, form):
    frame = chain[:40].assign(who=np.repeat(names, 10))
    table = as_table(saved(frame, form), roles=Roles(subject="who"))
    assert np.array_equal(table.subject, np.arange(40) // 10)
    assert sn.read_table(saved(frame.rename(columns={"who": "id"}), form))["id"].nunique() == 4


@pytest.mark.parametrize("slip", ["ANA", "Ana.", " Ana"])
def test_a_slip_in_one_row_makes_no_new_subject(chain, slip):
    frame = chain.assign(who=[slip, *["Ana"] * 199, *["Bo"] * 200])
    with pytest.warns(sn.DataWarning, match="Merged spellings in 'who'"):
        assert as_table(frame, roles=Roles(subject="who")).subject.max() == 1


def test_labels_and_groups_stay_apart(chain):
    frame = chain.assign(code=["1.1", "1.10"] * 200)
    assert as_table(saved(frame, "csv"), roles=Roles(by="code")).group_names == ["1.1", "1.10"]
    assert len(as_table(saved(frame, "csv"), roles=Roles(["code"])).levels["code"]) == 2


def test_long_whole_numbers_beside_a_gap_stay_apart(chain):
    who = pl.Series("who", [None] + [2**60 + k % 4 for k in range(399)])
    frame = pl.from_pandas(chain).with_columns(who)
    frame.write_parquet(file := io.BytesIO())
    for data in (frame, frame.to_arrow(), io.BytesIO(file.getvalue())):
        assert as_table(data, roles=Roles(subject="who")).subject.max() == 3


def test_merged_cells_name_every_row_that_they_span(chain):
    frame = chain[:40].assign(who=np.repeat(list("pqrs"), 10), visit=np.arange(40) % 10)
    frame.set_index(["who", "visit"]).to_excel(file := io.BytesIO())
    with pytest.warns(sn.DataWarning, match="Gave 36 merged cells"):
        assert sn.read_table(io.BytesIO(file.getvalue()))["who"].equals(frame["who"])
    with pytest.raises(sn.DataError, match="empty cells stand for the name above"):
        sn.learn_graph(frame.assign(who=frame["who"].drop_duplicates()), subject="who")


@pytest.mark.parametrize("level", [np.inf, pd.Timestamp("2024-01-31"), b"raw"])
def test_any_level_of_a_group_can_be_saved(chain, level, tmp_path):
    groups = sn.compare_groups(chain.assign(g=[1.0, level] * 200), by="g")
    groups.save(tmp_path / "groups.json")
    assert sn.load_result(tmp_path / "groups.json").levels == [1, str(level)]


def test_shared_files_hold_no_cell(chain, tmp_path):
    who = np.arange(400) // 20
    frame = chain.round(6).assign(
        who=[f"secret {k}" for k in who],
        town=np.resize(["Secretville", "secretville", "Secreton"], 400),
        pay=np.where(who == 3, 765432, 100 + who),
    )
    frame.loc[:2, "who"] = ["SECRET 0", "SECRET 0", "secret  0"]
    head, *rows = frame.to_csv(index=False).splitlines()
    rows[8] = rows[8].rsplit(",", 1)[0]
    text = "\n".join(
        ["Secret title", head, *rows[:50], "# secret remark", *rows[50:], "secret end"]
    )
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        for name in ("secret 1", "secret 2"):
            frame.to_excel(writer, sheet_name=name, index=False)
    for content, least in [(text.encode(), 7), (book.getvalue(), 4)]:
        result = sn.learn_graph(io.BytesIO(content), subject="who", categorical=True)
        assert len(result.notes) >= least
        files = [tmp_path / name for name in ("graph.json", "graph.html", "graph.graphml")]
        for write, path in zip(
            [result.save, result.to_html, result.to_graphml], files, strict=True
        ):
            write(path)
        held = "".join(path.read_text(encoding="utf-8") for path in files).lower()
        for cell in ["secret ", "secretville", "secreton", "765432", str(frame.loc[8, "a"])]:
            assert cell not in held
