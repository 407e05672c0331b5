"""Folders, archives and the names in them; and files that are almost notebooks."""

import json
import os
import sys
import zipfile

import pytest
from commands import refusal
from grade.kit import LAB, Work, hand_in, zipped
from hypothesis import given
from hypothesis import strategies as st

from relkit.errors import InputError
from relkit.teacher.grade import intake
from relkit.teacher.grade.notebook import read_notebook
from relkit.teacher.grade.origins import Origin, origin_of
from relkit.teacher.grade.plan import make_plan
from relkit.teacher.grade.rows import read_rows
from relkit.teacher.grade.shipped import shipped

NOTEBOOK = bytes(Work(name="Їжак"))


def flags_by_file(path):
    return {row.file: row.flags for row in read_rows(intake.uploads(path))[0]}


@pytest.mark.parametrize(
    "name, encoding",
    [
        ("Иванов/работа.ipynb", "cp866"),
        ("Иванов/работа.ipynb", "utf-8"),
        ("Іваненко/робота.ipynb", "cp1251"),
        ("Müller/lab.ipynb", "cp437"),
    ],
)
def test_names_that_an_archive_does_not_mark_as_unicode(tmp_path, name, encoding):
    raw = name.encode(encoding)
    stand_in = "x" * len(raw)
    hand_in(tmp_path, {"a.zip": zipped({stand_in: NOTEBOOK}).replace(stand_in.encode(), raw)})
    assert flags_by_file(tmp_path / "a.zip") == {name: {}}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems store names as Unicode")
def test_names_that_were_unpacked_without_decoding(tmp_path):
    hand_in(tmp_path, {os.fsdecode("Иванов.ipynb".encode("cp866")): NOTEBOOK})
    assert flags_by_file(tmp_path) == {"Иванов.ipynb": {}}


@pytest.mark.parametrize("name", ["../a.ipynb", "x/../../a.ipynb", "..\\a.ipynb", "/a", "C:/a"])
def test_a_name_that_leads_out_is_refused(tmp_path, name):
    archive = zipped({"good.ipynb": NOTEBOOK, name: NOTEBOOK})
    hand_in(tmp_path, {"a.zip": archive, "b.zip": zipped({"in.zip": archive, "b.ipynb": NOTEBOOK})})
    assert "leads out" in refusal("grade", tmp_path / "a.zip", "--out", tmp_path / "x/out")
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.zip", "b.zip"]
    flags = flags_by_file(tmp_path / "b.zip")
    assert flags["b.ipynb"] == {} and "leads out" in flags["in.zip"]["refused"]


def test_sizes_are_limited(tmp_path, monkeypatch):
    for name, megabytes in [("MAX_NOTEBOOK", 1), ("MAX_INNER_ARCHIVE", 3), ("MAX_DOWNLOAD", 9)]:
        monkeypatch.setattr(intake, name, megabytes * intake.MB)
    two = bytes(2 * intake.MB)
    deep = NOTEBOOK
    for _level in range(intake.MAX_DEPTH):
        deep = zipped({"z": deep})
    files = {
        "big.ipynb": two,
        "bomb.zip": zipped({"a": two, "b": two}),
        "deep.zip": deep,
        "split.zip": zipped({"1.zip": zipped({"a": two}), "2.zip": zipped({"a": two})}),
        "z.ipynb": NOTEBOOK,
    }
    hand_in(tmp_path, {"class.zip": zipped(files), "huge.zip": zipped({"a": two * 5})})
    flags = flags_by_file(tmp_path / "class.zip")
    del flags["split.zip/1.zip"]
    assert {k: v.get("refused") for k, v in flags.items()} == {
        "big.ipynb": "The notebook is larger than 1 MB.",
        "bomb.zip": "The archive unpacks to more than 3 MB.",
        "deep.zip/z/z/z": "Archives are nested more than 4 deep.",
        "split.zip/2.zip": "The archive unpacks to more than 3 MB.",
        "z.ipynb": None,
    }
    assert "more than 9 MB" in refusal("grade", tmp_path / "huge.zip", "--out", tmp_path / "out")


@given(st.integers(0, 10_000), st.integers(1, 255))
def test_a_damaged_archive_never_stops_the_batch(tmp_path_factory, place, change):
    inner = bytearray(zipped({"a.ipynb": b'{"cells": []}'}))
    inner[place % len(inner)] ^= change
    files = {"class.zip": zipped({"a.zip": inner, "b.ipynb": NOTEBOOK})}
    folder = hand_in(tmp_path_factory.mktemp("damaged"), files)
    flags = flags_by_file(folder / "class.zip")
    assert flags.pop("b.ipynb") == {} and len(flags) == 1 and all(flags.values())


def test_only_what_stands_in_for_a_notebook_gets_a_row(tmp_path):
    word = zipped({"[Content_Types].xml": b""})
    moodle = "{}_assignsubmission_file/{}".format
    files = {
        "ann.ipynb": NOTEBOOK,
        "ann.pdf": b"%PDF",
        "bob/lab.ipynb": NOTEBOOK,
        "bob/report.docx": word,
        "bob/.ipynb_checkpoints/lab-checkpoint.ipynb": NOTEBOOK,
        "__MACOSX/._ann.ipynb": b"",
        "roster.csv": b"code",
        "eve.docx": word,
        "tom.zip": zipped({"photo.jpg": b""}),
        moodle("A_1", "lab.ipynb"): NOTEBOOK,
        moodle("A_1", "report.pdf"): b"%PDF",
        moodle("B_2", "photo.jpg"): b"",
    }
    assert {k: list(v) for k, v in flags_by_file(hand_in(tmp_path, files)).items()} == {
        "ann.ipynb": [],
        "bob/lab.ipynb": [],
        "eve.docx": ["not-a-notebook"],
        "tom.zip": ["not-a-notebook"],
        moodle("A_1", "lab.ipynb"): [],
        moodle("B_2", "photo.jpg"): ["not-a-notebook"],
    }


def test_packing_that_cannot_be_bounded_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.ipynb", NOTEBOOK)
    assert "Deflate" in flags_by_file(tmp_path / "a.zip")["a.ipynb"]["refused"]


@pytest.mark.skipif(sys.platform == "win32", reason="links need special rights")
def test_links_are_not_followed(tmp_path):
    hand_in(tmp_path, {"a.ipynb": NOTEBOOK})
    (tmp_path / "b.ipynb").symlink_to("a.ipynb")
    assert "link" in flags_by_file(tmp_path)["b.ipynb"]["refused"]


@pytest.mark.parametrize(
    "path, system, name, prefix, late",
    [
        ("A B_12_assignsubmission_file/x", "moodle", "A B", "A B_12_assignsubmission_file/", False),
        ("A_12_assignsubmission_file_/x", "moodle", "A", "A_12_assignsubmission_file_/", False),
        ("A_12_assignsubmission_file_x.zip/y", "moodle", "A", "A_12_assignsubmission_file_", False),
        (
            "A_12_assignsubmission_file/B_13_assignsubmission_file_x",
            *("moodle", "A", "A_12_assignsubmission_file/", False),
        ),
        ("doejo_12_3456_lab_1_200_x.ipynb", "canvas", "doejo", "doejo_12_3456_", False),
        ("doejo_LATE_12_3456_x.zip/y", "canvas", "doejo", "doejo_LATE_12_3456_", True),
        ("doe_jo_late_12_3456_x", "canvas", "doe_jo", "doe_jo_late_12_3456_", True),
    ],
)
def test_senders(path, system, name, prefix, late):
    assert origin_of(path.split("/")) == Origin(system, name, "12", prefix, late)


@pytest.mark.parametrize("name", ["ivanov_1_2_lab.ipynb", "lab_01_0457_final.ipynb"])
def test_an_ordinary_name_has_no_sender(tmp_path, name):
    files = {name: NOTEBOOK, "other.ipynb": NOTEBOOK}
    rows = read_rows(intake.uploads(hand_in(tmp_path, files)))[0]
    assert [row.origin for row in rows] == [None, None]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_notebook_in_any_unicode(encoding):
    content = NOTEBOOK.decode().replace("\n", "\r\n").encode(encoding)
    assert read_notebook(content) == read_notebook(NOTEBOOK)


@pytest.mark.parametrize("source", ['  CODE = "7"\n  NAME = "A"', 'CODE = "7"; NAME = "A"'])
def test_parameters_as_jupyter_would_run_them(source):
    work = Work()
    work.cells[work.find("CODE = ")].source = source
    identity = read_notebook(bytes(work)).identity
    assert (identity.code, identity.name) == ("7", "A")


def test_a_code_page_is_not_guessed():
    with pytest.raises(InputError, match="not in UTF-8"):
        read_notebook(NOTEBOOK.decode().encode("cp1251", "replace"))


JUNK = st.recursive(
    st.none() | st.integers() | st.text("ab(=\0\ud800\n%"),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["relkit", "task"]), inner),
    max_leaves=5,
)


@given(st.integers(0, 200), st.sampled_from(["source", "metadata", "outputs", "cell_type"]), JUNK)
def test_a_damaged_cell_leaves_the_others_to_run(place, field, junk):
    document = json.loads(NOTEBOOK)
    code = [cell for cell in document["cells"] if cell["cell_type"] == "code"]
    code[place % len(code)][field] = junk
    cells = read_notebook(json.dumps(document).encode()).cells
    steps = make_plan(cells, shipped(LAB, "en")).steps
    assert sum(not step.task for step in steps) >= len(code) - 1
