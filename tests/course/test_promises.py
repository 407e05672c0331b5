"""Saved notebooks rely on each lab's task names and on each code's data. Neither may change.

`python tests/course/test_promises.py` records new labs, tasks and given values.
"markov" is a first edition there, and "markov 2" a second.
"""

import hashlib
import json
from pathlib import Path

import pytest

from relkit import course
from relkit.workbook import StudentCode
from relkit.workbook.task import plain

RECORD = Path(__file__).parent.parent / "fixtures" / "promises.json"
CODES = ["example", *map(str, range(100)), "0457", "КН-21/047"]


def fingerprints(spec):
    """For each given value, a digest over all the codes, to ten significant digits."""
    values = {}
    for code in CODES:
        text = json.dumps(plain(spec.given(StudentCode.parse(code))))
        for name, value in json.loads(text, parse_float=lambda x: f"{float(x):.9e}").items():
            values.setdefault(name, []).append(value)
    return {n: hashlib.sha256(json.dumps(v).encode()).hexdigest()[:12] for n, v in values.items()}


def recorded():
    return json.loads(RECORD.read_bytes()) if RECORD.exists() else {}


@pytest.mark.parametrize("name", recorded())
def test_a_lab_keeps_its_task_names_and_data(name):
    lab, _space, edition = name.partition(" ")
    promised = recorded()[name]
    assert set(promised["tasks"]) <= set(course.load(lab, int(edition or 1)).by_name)
    for spec in (course.load(lab, int(edition or 1)), course.load(lab)):
        now = fingerprints(spec)
        assert {key: now.get(key) for key in promised["given"]} == promised["given"]


if __name__ == "__main__":
    record = recorded()
    for lab in course.labs(with_intro=True):
        name = lab.name if lab.edition == 1 else f"{lab.name} {lab.edition}"
        old = record.get(name, {"tasks": [], "given": {}})
        record[name] = {
            "tasks": list(dict.fromkeys([*old["tasks"], *lab.by_name])),
            "given": fingerprints(lab) | old["given"],
        }
    RECORD.write_bytes((json.dumps(record, indent=1) + "\n").encode())
