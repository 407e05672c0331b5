"""Every lab under the grader, and the submissions that later releases must grade the same."""

import json
from pathlib import Path

import pytest
from grade.kit import Work, grade, page, statuses
from solving import run_cells

from relkit import course
from relkit.teacher import notebooks

FIXTURES = Path(__file__).parent.parent / "fixtures/submissions"
EXPECTED = json.loads((FIXTURES / "expected.json").read_text(encoding="utf-8"))
KEPT = sorted(path.name for path in FIXTURES.glob("*.ipynb"))
LABS = course.names(with_intro=True)
KINDS = {
    "solved": lambda lab: Work("КН-21/038", lab=lab, lang="uk"),
    "blank": lambda lab: Work("63", lab=lab, solved=False),
    "slip": lambda lab: Work("85", lab=lab).with_a_slip(),
    "solved-ru": lambda lab: Work("КН-21/038", lab=lab, lang="ru"),
    "slip-uk": lambda lab: Work("85", lab=lab, lang="uk").with_a_slip(),
    "slip-ru": lambda lab: Work("85", lab=lab, lang="ru").with_a_slip(),
    "bare": lambda lab: Work("16", lab=lab).without_checks().without_metadata(),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("labs")


@pytest.fixture(scope="module")
def graded(folder):
    files = {f"{lab}/{kind}": make(lab) for lab in LABS for kind, make in KINDS.items()}
    files |= {name: (FIXTURES / name).read_bytes() for name in KEPT}
    files["near-copy"] = Work("74").write("missions", "t2 = t3 = t4 = t5 = ...")
    return grade(folder, files)


@pytest.mark.parametrize("kind", ["solved", "solved-ru", "bare"])
@pytest.mark.parametrize("lab", LABS)
def test_a_solved_notebook_earns_full_marks(graded, lab, kind):
    result, spec = graded[f"{lab}/{kind}"], course.load(lab)
    assert result["failed_cells"] == []
    assert statuses(result) == {t.name: "review" if t.reviewed else "correct" for t in spec.tasks}
    assert result["score"] == result["max_score"] == spec.max_score
    assert "solver-called" not in result["flags"]
    assert lab == course.INTRO or "same-as-solution" in result["flags"]


@pytest.mark.parametrize("lab", LABS)
def test_a_blank_notebook_earns_none(graded, lab):
    result = graded[f"{lab}/blank"]
    assert result["score"] == 0 and result["failed_cells"] == []
    assert set(statuses(result).values()) == {"unanswered"}
    assert set(result["flags"]) <= {"shared-code"}


@pytest.mark.parametrize("lab", LABS)
def test_the_graders_verdicts_are_the_notebooks(graded, lab):
    sheet = run_cells(notebooks.code_sources(KINDS["slip"](lab).notebook))[0]
    result = graded[f"{lab}/slip"]
    verdicts = {task["task"]: (task["status"], task["message"]) for task in result["tasks"]}
    assert verdicts == {name: (v.status, v.message) for name, v in sheet.verdicts.items()}
    assert result["score"] == sheet.score < result["max_score"]


@pytest.mark.parametrize("lang", ["uk", "ru"])
@pytest.mark.parametrize("lab", LABS)
def test_a_slip_costs_the_same_in_every_language(graded, lab, lang):
    result, english = graded[f"{lab}/slip-{lang}"], graded[f"{lab}/slip"]
    assert result["lang"] == lang
    assert (statuses(result), result["score"]) == (statuses(english), english["score"])


@pytest.mark.parametrize("name", sorted({*KEPT, *EXPECTED}))
def test_a_kept_submission_is_graded_as_it_was(graded, name):
    result = graded[name] | {"statuses": statuses(graded[name])}
    assert {key: result[key] for key in EXPECTED[name]} == EXPECTED[name]


def test_a_class_may_mix_editions_and_only_the_earlier_is_flagged(graded):
    for name in KEPT:
        assert ("other-edition" in graded[name]["flags"]) == ("-2-" not in name), name


@pytest.mark.parametrize("name", [name for name in KEPT if "honest" in name])
def test_work_done_from_the_blank_text_is_no_copy_and_its_figure_is_kept(graded, folder, name):
    """These notebooks were filled in by a model that had not seen the solutions."""
    assert not {"same-as-solution", "solver-called"} & set(graded[name]["flags"])
    assert "<img" in page(folder / "out", graded[name])


def test_a_copy_with_one_answer_left_blank_is_flagged_in_either_edition(graded):
    assert "same-as-solution" in graded["near-copy"]["flags"]
    assert "same-as-solution" in graded["redundancy-slip.ipynb"]["flags"]
