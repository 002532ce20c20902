"""One table, saved in many ways, reads the same."""

import gzip
import io
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sing_nb as sn
from sing_nb.data import files

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")

NAMES = ["Größe", "NA", "dose 2"]
TABLE = pd.DataFrame(
    (np.random.default_rng(0).normal(size=(30, 3)) * [1, 50, 4000]).round(2), columns=NAMES
)
CSV = TABLE.to_csv(index=False, lineterminator="\n")
HEAD, BODY = CSV.split("\n", 1)
GERMAN = TABLE.to_csv(index=False, sep=";", decimal=",", lineterminator="\n")
QUOTED = " ".join(f'"{name}"' for name in NAMES)


def binary(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def read(content, **options):
    return sn.read_table(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


FORMS = {
    "plain": CSV,
    **{
        name: CSV.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "windows lines": CSV.replace("\n", "\r\n"),
    "old mac lines": CSV.replace("\n", "\r"),
    "tabs": CSV.replace(",", "\t"),
    "pipes": CSV.replace(",", "|"),
    "padded": CSV.replace(",", " ,  "),
    "spaces": QUOTED + "\n" + BODY.replace(",", "   "),
    "aligned with spaces in names": TABLE.to_string(index=False, col_space=12),
    "decimal commas": GERMAN,
    "quoted decimal commas": TABLE.to_csv(index=False, decimal=","),
    "thousands": TABLE.map("{:,.2f}".format).to_csv(index=False),
    "units in cells": TABLE.assign(Größe=TABLE["Größe"].map("{} cm".format)).to_csv(index=False),
    "sep line": "sep=;\n" + GERMAN,
    "title": "Results, week 3\n\n" + CSV,
    "padded title": "Results 2024;;\n;;\n" + GERMAN,
    "metadata": "operator,me\nrows,30\n\n" + CSV,
    "comments": '# a "remark, with commas, and more\n' + CSV,
    "units": f"{HEAD}\ncm,mmol,mg\n{BODY}",
    "blank rows": CSV.replace("\n", "\n\n") + ",,\n,,\n",
    "trailing separators": CSV.replace("\n", ",,\n"),
    "junk columns": GERMAN.replace("\n", ";;,,,\n") + ";;;;,,,\n",
    "footer": CSV + "\nSource: our lab, 2024\n",
    "totals": TABLE.rename(index="s{}".format).to_csv() + "Total,1,2,3\n",
    "repeated header": CSV.replace(line := BODY.splitlines()[9], f"{HEAD}\n{line}"),
    "pandas index": TABLE.to_csv(),
    "write.csv": TABLE.set_axis(range(30, 0, -1)).to_csv(quoting=1),
    "write.table": QUOTED + "\n" + TABLE.rename(index=str).to_csv(sep=" ", header=False, quoting=2),
    "gzip": gzip.compress(CSV.encode()),
    "xlsx": binary(lambda file: TABLE.to_excel(file, index=False)),
    "xlsx, offset": binary(lambda file: TABLE.to_excel(file, startrow=3, startcol=2)),
    "parquet": binary(TABLE.to_parquet),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_the_same(form):
    pd.testing.assert_frame_equal(read(FORMS[form]), TABLE)


@pytest.mark.parametrize("content", [BODY, binary(lambda file: np.save(file, TABLE.to_numpy()))])
def test_no_header(content):
    pd.testing.assert_frame_equal(read(content), TABLE.set_axis(["x0", "x1", "x2"], axis=1))


@pytest.mark.parametrize("word", ["", "NA", "NaN", "n/a", "#N/A", "NULL", "?", ".", "-", "None"])
def test_spellings_of_missing(word):
    assert read(f"a,b\n{word},2.5\n3,{word}\n4,5\n").isna().to_numpy().tolist() == [
        [1, 0],
        [0, 1],
        [0, 0],
    ]


def test_missing_codes_match_as_numbers():
    assert read(
        "a;b\n-200,0;1,5\n-200;2\n3;x\n4;5", na_values=[-200, "x"]
    ).isna().sum().tolist() == [2, 1]


@pytest.mark.parametrize(
    ("content", "message", "option", "value"),
    [
        (
            'a,b\n"1,234",7\n"2,500",8\n987,9\n',
            "'1,234' in line 2.*decimal=",
            {"decimal": "."},
            1234,
        ),
        ("a;b\n1.234;7\n2.500;8\n987;9\n", "'1.234' in line 2.*decimal=", {"decimal": ","}, 1234),
        (
            "a,b\n1.5,7\n\n2,8\nbdl,9\n3,4\n",
            "'a'.*'bdl' in line 5.*na_values",
            {"na_values": "bdl"},
            1.5,
        ),
        ("a,b\n1.5,7\n2,-Inf\n3,4\n", "'b' has an infinity in line 3", {"columns": ["a"]}, 1.5),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(content, message, option, value):
    with pytest.raises(sn.DataError, match=message):
        read(content)
    assert read(content, **option).iloc[0, 0] == value


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        ("a,b\n", "no column of numbers"),
        ("a,a\n1,2.5\n3,4\n", "Duplicate column names: 'a'"),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "header in line 1 has 2 names"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00" + bytes(range(1, 200)), "not text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PAR1 cut short", "damaged"),
        (FORMS["gzip"][:40], "Cannot read"),
        (binary(lambda file: np.save(file, np.array([{}]))), "damaged"),
    ],
)
def test_unreadable_files(content, message):
    with pytest.raises(sn.DataError, match=message):
        read(content)


def test_what_is_skipped_is_said():
    with pytest.warns(sn.DataWarning, match=r"line 32 \('Total 1 2 3'\) below"):
        read(FORMS["totals"])


def test_a_second_sheet():
    with pd.ExcelWriter(file := io.BytesIO()) as book:
        pd.DataFrame({"About": ["words"]}).to_excel(book, sheet_name="notes", index=False)
        TABLE.to_excel(book, sheet_name="one", index=False)
        (2 * TABLE).to_excel(book, sheet_name="two", index=False)
    with pytest.warns(sn.DataWarning, match="Read sheet 'one'"):
        pd.testing.assert_frame_equal(read(file.getvalue()), TABLE)
    pd.testing.assert_frame_equal(read(file.getvalue(), sheet="two"), 2 * TABLE)


@pytest.mark.parametrize("form", ["xlsx", "parquet"])
def test_a_missing_reader_names_the_extra(form, monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda module: None)
    with pytest.raises(sn.DataError, match="'files' extra"):
        read(FORMS[form])


def test_a_method_given_a_path_reports_lines(tmp_path):
    (path := tmp_path / "table.csv").write_text("Title\n" + CSV + "1,,3\n", encoding="utf-8")
    with pytest.raises(sn.DataError, match=r"'NA'.*line 33"):
        sn.learn_graph(path, missing="error")
    with pytest.raises(sn.DataError, match="No such file"):
        sn.learn_graph(tmp_path / "absent.csv")


PIECES = st.sampled_from(
    [*',;\t \n\n"#', "1", "2.5", "3,5", "a", "NA", "Total", "é", "-", "1,2\n", "sep=;\n"]
)


@settings(max_examples=1000, deadline=None, derandomize=True)
@given(st.lists(PIECES, max_size=30).map("".join), st.sampled_from([None, True, False]))
def test_any_text_gives_a_frame_or_a_data_error(text, header):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sn.DataWarning)
        try:
            frame = read(text, header=header)
        except sn.DataError:
            return
    assert frame.columns.is_unique and len(frame) <= text.count("\n") + 1
