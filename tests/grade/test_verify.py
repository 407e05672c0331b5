"""`relkit verify`: one saved notebook, as the grader will see it."""

import json

import pytest
from commands import ROOT, refusal, relkit
from grade.kit import FULL, Work, grade, hand_in, lost

from relkit import i18n
from relkit.teacher.grade.verify import as_table


def stale():
    work = Work(lang="uk").write("ceiling", "# mine\nceiling = tmp")
    return work.saved_as("ceiling", "correct").saved_as("t", "correct")


@pytest.fixture(scope="module")
def verified(tmp_path_factory):
    path = hand_in(tmp_path_factory.mktemp("verify"), {"a.ipynb": stale()}) / "a.ipynb"
    return json.loads(relkit("verify", path, "--format", "json").stdout)


def test_it_agrees_with_the_grader(verified, tmp_path):
    (graded,) = grade(tmp_path, {"a.ipynb": stale()}).values()
    shared = verified.keys() - {"format", "student"}
    assert {key: verified[key] for key in shared} == {key: graded[key] for key in shared}


def test_it_shows_a_vanished_variable(verified):
    assert lost(verified) == {"ceiling": "missing"} and verified["score"] == FULL - 1
    assert verified["failed_cells"][0]["line"] == "ceiling = tmp"
    (difference,) = verified["differences"]
    assert [difference[k] for k in ("task", "saved", "fresh")] == ["ceiling", "correct", "missing"]


def test_the_table_is_in_the_notebooks_language(verified, monkeypatch):
    catalogues = {"uk": {"Marks: {score} of {max_score}.": "Бали: {score} з {max_score}."}}
    monkeypatch.setattr(i18n, "_catalogue", lambda folder, lang: catalogues[lang])
    table = as_table(verified)
    assert table.endswith(f"Бали: {FULL - 1} з {FULL}.")
    assert "ceiling = tmp" in table and "Differences from the saved outputs" in table


def test_the_outputs_that_jupyter_saves_are_read():
    run = relkit("verify", ROOT / "solutions/01-redundancy.ipynb", "--format", "json")
    tasks = json.loads(run.stdout)["tasks"]
    assert [task["saved"] for task in tasks] == [task["status"] for task in tasks]


def test_what_is_no_notebook_is_refused(tmp_path):
    hand_in(tmp_path, {"a.ipynb": b"{", "b.ipynb": b'{"cells": []}'})
    assert "a.ipynb: The file is cut short" in refusal("verify", tmp_path / "a.ipynb")
    assert "No cell opens a lab" in refusal("verify", tmp_path / "b.ipynb")
    assert "c.ipynb" in refusal("verify", tmp_path / "c.ipynb")
