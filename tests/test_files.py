"""One table, saved in many ways, reads the same."""

import bz2
import gzip
import io
import lzma
import tracemalloc
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sing_nb as sn
from sing_nb.files import binary as binary_files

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
    "long comments": "".join(f"# setting {k} on\n" for k in range(300)) + CSV,
    "comment among the rows": CSV.replace(row := BODY.splitlines()[5], f"# paused, 3, min\n{row}"),
    "rule": f"{HEAD}\n--,--,--\n{BODY}",
    "spread": TABLE.rename(index="s{}".format).to_csv() + "SD,1,2,3\n",
    "units": f"{HEAD}\ncm,mmol,mg\n{BODY}",
    "question texts": f"{HEAD}\nGröße,How old?,Dose\nid1,id2,id3\n{BODY}",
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
    "bzip2": bz2.compress(CSV.encode()),
    "single quotes": TABLE.to_csv(index=False, quotechar="'", quoting=1),
    "comment that opens a quote": '# a,"remark\n' + CSV,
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
        ("a,b\n", "header but no rows"),
        ("a,a\n1,2.5\n3,4\n", "Duplicate column names: 'a'"),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "header in line 1 has 2 names"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00" + bytes(range(1, 200)), "not text"),
        ("a b c\n1 2 3\n4   6\n7 8 9\n1 2 3", "Line 3 has . cells where the table has 3"),
        ('a,b,c\n1,x,2\n3,",4\n5,",6\n7,y,8', "Line 3 cannot be split"),
        ("a:b\n1.5:2\n2.5:3\n", "sep="),
        (gzip.compress(b"X\n\x00\x00\x00\x03"), "R data file.*write.csv"),
        (lzma.compress(b"RDX3\nX\n\x00"), "R data file"),
        (b"\x89HDF\r\n\x1a\n\x00", "HDF5 file.*CSV"),
        ('{"a": 1, "b": 2}\n{"a": 3, "b": 4}', "JSON"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 3\n", "Matrix Market.*mmread"),
        ("% iris\n\n@RELATION iris\n@ATTRIBUTE a REAL\n@DATA\n1\n", "ARFF"),
        (binary(TABLE.to_pickle), "pickle"),
        (binary(lambda file: np.savez(file, TABLE.to_numpy())), "npz"),
        (
            binary(
                lambda f: TABLE.to_csv(f, compression={"method": "zip", "archive_name": "t.csv"})
            ),
            "zip archive",
        ),
        (b"$FL2@(#) cut short", "damaged.*SPSS"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PAR1\x15 cut short", "damaged"),
        (FORMS["gzip"][:40], "Cannot read"),
        (binary(lambda file: np.save(file, np.array([{}]))), "damaged"),
    ],
)
def test_unreadable_files(content, message):
    with pytest.raises(sn.DataError, match=message):
        read(content)


def test_what_is_skipped_is_said():
    with pytest.warns(sn.DataWarning, match="Skipped line 32 below"):
        read(FORMS["totals"])


@pytest.mark.parametrize("name", ["MAX", "SD", "Min"])
def test_a_row_named_like_a_summary_is_one_only_if_its_numbers_are(name):
    genes = TABLE[:4].set_axis(["EGFR", "KRAS", "TP53", "MYC"]).rename_axis("gene")
    summary = genes.agg(name.lower().replace("sd", "std")).round(1)
    for numbers, count in [(summary, 4), (TABLE.iloc[9], 5)]:
        content = genes.to_csv() + ",".join([name, *map(str, numbers)]) + "\nTotal,1,2,3"
        assert len(read(content)) == count


@pytest.mark.parametrize("code", [0, 0.0, "0.0", "0,0"])
def test_zero_may_be_a_missing_code(code):
    assert read("a,b\n1,0\n0.0,2\n3,4\n", na_values=code).isna().sum().tolist() == [1, 1]


@pytest.mark.parametrize("calls", [["AA", "AG", "GG"], ["AA", "AB", "BB"], ["CT", "TT"]])
def test_na_among_genotypes_is_a_gap(calls):
    table = TABLE.assign(snp=np.resize([*calls, None], 30))
    assert read(table.to_csv(index=False, na_rep="NA"))["snp"].isna().equals(table["snp"].isna())


@pytest.mark.parametrize("name", ["when", None])
def test_parquet_keeps_its_index(name):
    table = TABLE.set_axis(pd.date_range("2024", periods=30, name=name))
    assert read(binary(table.to_parquet)).index.equals(table.index)


def test_an_encoding_is_not_called_damage(tmp_path):
    table = TABLE.set_axis(list("ABC"), axis=1)
    pyreadstat.write_xport(table.assign(G="cafX"), path := tmp_path / "table.xpt")
    content = path.read_bytes().replace(b"cafX", b"caf\xe9")
    for encoding in (None, "no such"):
        with pytest.raises(sn.DataError, match=r"cannot be decoded.*encoding="):
            read(content, encoding=encoding)
    for encoding in ("latin-1", "cp1252"):
        assert read(content, encoding=encoding)["G"][0] == "café"
    pyreadstat.write_por(table, path := tmp_path / "table.por")
    pd.testing.assert_frame_equal(sn.read_table(path, encoding="cp1252"), table)


def test_a_second_sheet():
    with pd.ExcelWriter(file := io.BytesIO()) as book:
        pd.DataFrame({"About": ["words"]}).to_excel(book, sheet_name="notes", index=False)
        TABLE.to_excel(book, sheet_name="one", index=False)
        (2 * TABLE).to_excel(book, sheet_name="two", index=False)
    with pytest.warns(sn.DataWarning, match="Read sheet 2 of 3"):
        pd.testing.assert_frame_equal(read(file.getvalue()), TABLE)
    pd.testing.assert_frame_equal(read(file.getvalue(), sheet="two"), 2 * TABLE)


@pytest.mark.parametrize("form", ["xlsx", "parquet"])
def test_a_missing_reader_names_the_extra(form, monkeypatch):
    monkeypatch.setattr(binary_files, "find_spec", lambda module: None)
    with pytest.raises(sn.DataError, match="'files' extra"):
        read(FORMS[form])


def test_a_method_given_a_path_reports_lines(tmp_path):
    (path := tmp_path / "table.csv").write_text("Title\n" + CSV + "1,,3\n", encoding="utf-8")
    with pytest.raises(sn.DataError, match=r"'NA'.*line 33"):
        sn.learn_graph(path, missing="error")
    with pytest.raises(sn.DataError, match="No such file"):
        sn.learn_graph(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    "text",
    [
        [f"#{k}" for k in range(30)],
        ["# red, blue", '#"x"'] * 15,
        ["see\n#4", "ok", "ok"] * 10,
        [f"+00 20 0000 {1000 + k}" for k in range(30)],
        [f"{k};2;3;4;5;6" for k in range(30)],
        ["None", "Mild", "-"] * 10,
        ["EU", "NA", "AS"] * 10,
        [str(10**18 + k) for k in range(30)],
        [f"{k + 1}-Jan" for k in range(30)],
        [*("Jo" + "e" * k for k in range(29)), "Max"],
    ],
    ids=lambda text: text[-1],
)
@pytest.mark.parametrize("place", [0, 2])
def test_a_text_column_arrives_intact(text, place):
    table = TABLE.iloc[:, :2].copy()
    table.insert(place, "text", text)
    pd.testing.assert_frame_equal(read(table.to_csv(index=False)), table)


@pytest.mark.parametrize("is_file", [True, False])
def test_a_word_is_the_same_however_it_is_encoded(is_file):
    spellings = ["très haut", "tre\u0300s haut", "très\u00a0haut", "\uff54rès haut"]
    frame = TABLE.assign(level=np.resize([*spellings, "très  haut", "bas"], len(TABLE)))
    data = io.BytesIO(frame.to_csv(index=False).encode()) if is_file else frame
    with pytest.warns(sn.DataWarning, match="Merged spellings in 'level'"):
        assert sn.learn_graph(data, categorical=True).table.levels["level"] == ["très haut", "bas"]


@pytest.mark.parametrize("word", ["None", "nil", "-"])
def test_a_gap_that_may_mean_zero_is_said(word, chain):
    frame = chain.astype({"a": object})
    frame.loc[::20, "a"] = word
    content = frame.to_csv(index=False).encode()
    for data in (frame, io.BytesIO(content)):
        with pytest.warns(
            sn.DataWarning, match=f"Read '{word}' as missing among the numbers of 'a'"
        ):
            assert len(sn.learn_graph(data).notes) == 1
    with warnings.catch_warnings(action="error"):
        assert sn.read_table(io.BytesIO(content), na_values=word)["a"].isna().sum() == 20


def test_rows_of_bare_separators_are_said_unless_they_only_pad_the_table():
    with pytest.warns(sn.DataWarning, match="line 4 and 1 more: nothing but separators"):
        assert len(sn.read_table(io.BytesIO(b",\na,b\n1,2\n,\n3,4\n,\n\n5,6\n,\n"))) == 3


def test_rows_without_numbers_are_data_if_their_words_are():
    table = pd.DataFrame({"pet": ["cat", "dog"] * 5, "age": [np.nan, *range(8), np.nan]})
    table["town"] = ["Ely", "Rye", None, "Ely", "Rye"] * 2
    pd.testing.assert_frame_equal(read(table.to_csv(index=False, na_rep="NA")), table)
    words = table[["pet", "town"]]
    for content in ("Pets\n" + words.to_csv(), binary(words.to_excel)):
        pd.testing.assert_frame_equal(read(content), words)


@pytest.mark.parametrize("names", [["7157", "672", "1956"], ["400.5", "410", "420.5"]])
@pytest.mark.parametrize("corner", [None, "sample", "well", False])
def test_numbers_as_names_above_named_rows(names, corner):
    table = TABLE.set_axis(names, axis=1)
    frame = read(table.rename(index="S{}".format).to_csv(index_label=corner))
    pd.testing.assert_frame_equal(frame[names], table)
    assert len(read(table.rename(index="S{}".format).to_csv(header=False))) == len(table)


def test_a_scale_may_be_worded_at_its_ends_only():
    table = pd.DataFrame({"q1": [1.0, 5, 3, 2, 1, 5, 4], "q2": [5.0, 1, 3, 2, 5, 1, 4]})
    worded = table.replace({1: "1 - Never", 5: "5 - Always"}).rename(index="P{}".format)
    pd.testing.assert_frame_equal(read(worded.to_csv()), table)


def test_a_bare_space_parts_number_and_wording_only_in_a_whole_scale():
    frame = read("id,q,mass\n1,1 Never,1 kg\n2,3 Often,900 g\n3,2 Rarely,2 t\n")
    assert frame["q"].tolist() == [1, 3, 2] and frame["mass"].tolist() == ["1 kg", "900 g", "2 t"]


def test_a_name_like_a_format_is_a_name():
    assert list(read(CSV.replace("Größe", "PAR1"))) == ["PAR1", *NAMES[1:]]


@pytest.mark.parametrize("form", ["{} - {}", "{}: {}", "{}={}", "{}. {}", "{} ({})", "({}) {}"])
def test_numbered_answers_are_their_numbers(form):
    wordings = {1: "Never", 2: "1-2 times", 3: "Often, or more", 9: "Refused"}
    cells = [form.format(k, wordings[k]) for k in (3, 1, 2, 9, 1)] + ["4"]
    content = pd.DataFrame({"q1": cells, "q2": cells}).to_csv(index=False)
    assert np.array_equal(read(content, na_values=9)["q1"], [3, 1, 2, np.nan, 1, 4], equal_nan=True)


@pytest.mark.parametrize("code", [-99.9, "-99.9", "-99,9"])
def test_a_missing_code_matches_in_any_spelling_and_precision(code):
    table = pd.DataFrame({"a": [1.5, -99.9, 2], "b": [-99.9, 3, 4]}, dtype="float32")
    for content in [
        binary(table.to_parquet),
        binary(table.astype("Float32").to_parquet),
        binary(lambda file: table.to_stata(file, write_index=False)),
        binary(lambda file: np.save(file, table.to_numpy())),
        table.to_csv(index=False, sep=";", decimal=",", float_format="%.2f"),
    ]:
        assert read(content, na_values=[code]).isna().to_numpy().tolist() == [
            [0, 1],
            [1, 0],
            [0, 0],
        ]


def test_spss_gives_its_missing_codes_and_value_labels(tmp_path):
    often = {1: "never", 2: "at times", 3: "often", 9: "refused"}
    codes = {"q1": [1, 3, 2, 9], "q2": [2, 9, 3, 1], "town": [3, 1, 2, 1], "pay": [-8, 5, -9, 7]}
    pyreadstat.write_sav(
        pd.DataFrame(codes),
        path := tmp_path / "survey.sav",
        variable_value_labels={"q1": often, "q2": often, "town": {1: "Rye", 2: "Ely", 3: "Hay"}},
        missing_ranges={"q1": [9], "pay": [{"lo": -9, "hi": -1}]},
        variable_measure=dict.fromkeys(["q1", "q2", "town"], "nominal"),
    )
    frame = sn.read_table(path)
    assert frame["q1"].cat.ordered and frame["q1"].cat.codes.tolist() == [0, 2, 1, -1]
    assert frame["q2"].tolist() == codes["q2"]  # an undeclared 9 stays in sight
    assert frame["town"].tolist() == ["Hay", "Rye", "Ely", "Rye"] and not frame["town"].cat.ordered
    assert frame["pay"].isna().tolist() == [True, False, True, False]
    for code in (9, "refused"):
        assert sn.read_table(path, na_values=code)["q2"].cat.codes.tolist() == [1, -1, 2, 0]


def test_value_labels_without_an_order_can_be_declared_so(tmp_path):
    table = TABLE.set_axis(list("abc"), axis=1).assign(town=pd.Categorical([*"RHE"] * 10))
    table.to_stata(path := tmp_path / "table.dta", write_index=False)
    for data in (path, sn.read_table(path, na_values=-99)):
        assert not sn.learn_graph(data).labels
        assert list(sn.learn_graph(data, categorical=["town"]).labels) == ["town"]


@pytest.mark.parametrize("version", [114, 118])
def test_stata_gives_its_missing_codes_and_value_labels(version, tmp_path):
    size = pd.Categorical(["S", "L", None, "M"], ["S", "M", "L"], ordered=True)
    table = pd.DataFrame({"size": size, "mass": [1.5, np.nan, 2, 3]})
    table.to_stata(path := tmp_path / "table.dta", write_index=False, version=version)
    pd.testing.assert_frame_equal(sn.read_table(path), table)


@pytest.mark.parametrize(
    "write", [pyreadstat.write_xport, pyreadstat.write_por, pyreadstat.write_dta]
)
def test_other_statistics_files(write, tmp_path):
    write(table := TABLE.set_axis(list("ABC"), axis=1), path := tmp_path / "table")
    pd.testing.assert_frame_equal(sn.read_table(path, columns=["C", "A"]), table[["C", "A"]])


SAMPLES = TABLE.rename(index="s{}".format)
GENES = SAMPLES.T.rename_axis("gene")
TURNED = {
    "csv": GENES.to_csv(),
    "no corner": "Counts\n" + SAMPLES.T.to_csv(sep="\t"),
    "described": GENES.assign(about=["a, b", "c", None]).to_csv(),
    "xlsx": binary(GENES.to_excel),
    "parquet": binary(GENES.to_parquet),
    "parquet, no index": binary(GENES.reset_index().to_parquet),
}


@pytest.mark.parametrize("form", TURNED)
def test_variables_in_rows(form):
    for columns in (None, NAMES[::-2]):
        frame = read(TURNED[form], transpose=True, columns=columns)
        pd.testing.assert_frame_equal(frame, SAMPLES[columns or NAMES])


def test_variables_in_rows_may_be_labels_numbered_or_nameless():
    mixed = SAMPLES.assign(arm=["a", "b"] * 15)
    for table in (mixed, mixed.iloc[:, ::-1], SAMPLES.set_axis(["7157", "672", "1956"], axis=1)):
        content = table.T.to_csv(index_label="Entrez")
        pd.testing.assert_frame_equal(read(content, transpose=True), table)
    for content in (GENES.to_csv(index=False), binary(lambda file: np.save(file, GENES))):
        assert np.array_equal(read(content, transpose=True), TABLE)


def test_too_many_columns_are_refused_early_unless_some_are_chosen(monkeypatch):
    wide = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 50))).add_prefix("x")
    monkeypatch.setattr("sing_nb.limits.MAX_COLUMNS", 40)
    monkeypatch.setattr("sing_nb.files.csv_dialect.MAX_COLUMNS", 40)
    broken_later = wide.to_csv(index=False) + '1,"2\n3\n'
    with pytest.raises(sn.DataError, match="limit is 40 columns"):
        sn.learn_graph(io.BytesIO(broken_later.encode()))
    for content in (
        binary(wide.to_csv),
        binary(wide.to_parquet),
        binary(lambda f: np.save(f, wide)),
    ):
        with pytest.raises(sn.DataError, match="limit is 40 columns"):
            sn.learn_graph(io.BytesIO(content))
        pd.testing.assert_frame_equal(read(content, columns=["x49", "x1"]), wide[["x49", "x1"]])


@pytest.mark.parametrize("value", [None, "remark"])
def test_a_far_cell_does_not_blow_up_a_workbook(value):
    book = openpyxl.Workbook()
    for row in [NAMES, *TABLE.to_numpy().tolist() * 10]:
        book.active.append(row)
    book.active["XFD1"] = value
    book.active["XFD1"].font = openpyxl.styles.Font(bold=True)
    content = binary(book.save)
    tracemalloc.start()
    frame, peak = read(content), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert frame[NAMES].shape == (300, 3) and peak < 10e6  # padded rows would take 40 MB


def test_a_tilde_that_names_no_home_is_a_letter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "~data.csv").write_text(CSV, encoding="utf-8")
    pd.testing.assert_frame_equal(sn.read_table("~data.csv"), TABLE)


PIECES = st.sampled_from(
    [*',;\t \n\n"#', "1", "2.5", "3,5", "a", "NA", "Total", "é", "-", "1,2\n", "sep=;\n"]
)


def test_any_text_gives_a_frame_or_a_data_error():
    frames = []

    @settings(max_examples=400, deadline=None, derandomize=True)
    @given(st.lists(PIECES, max_size=30).map("".join), st.sampled_from([None, True, False]))
    def run(text, header):
        try:
            frames.append(frame := read(text, header=header))
        except sn.DataError:
            return
        assert frame.columns.is_unique and len(frame) <= text.count("\n") + 1

    run()
    assert len(frames) >= 40
