"""Whether solved notebooks that ran elsewhere earned full marks, there and from the grader."""

import csv
import json
import subprocess
import sys

from relkit.workbook.verdict import FULL_MARKS


def judge(sent, specs):
    """Print a line for each lab, and return the number that fell short."""
    out = sent.with_name("graded")
    grade = ["grade", sent, "--out", out, "--cell-timeout", "300"]
    subprocess.run([sys.executable, "-m", "relkit", *grade], check=True, stdout=subprocess.DEVNULL)
    text = (out / "grades.csv").read_text(encoding="utf-8-sig")
    graded = {row["lab"]: float(row["score"]) for row in csv.DictReader(text.splitlines())}
    short = 0
    for spec in specs:
        cells = json.loads((sent / spec.notebook).read_bytes())["cells"]
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        marks = (output.get("metadata", {}).get("relkit", {}) for output in outputs)
        right = {mark["task"] for mark in marks if mark.get("status") in FULL_MARKS}
        there = sum(spec.points(task) for task in spec.by_name if task in right)
        errors = [o["evalue"] for o in outputs if o["output_type"] == "error"]
        warnings = ["".join(o["text"]) for o in outputs if o.get("name") == "stderr"]
        print(f"{spec.name:12} {there:g} there, {graded[spec.name]:g} graded, of {spec.max_score}")
        for line in errors + warnings:
            print("   ", line[:500])
        short += bool(errors) or not there == graded[spec.name] == spec.max_score
    return short
