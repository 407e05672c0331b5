"""Slips planted in the solutions' own cells. `pytest -s` prints the figures for docs/tutor.md.

The slips are made by patterns over the text of a line, with no part of the finder. Some have no
single edit of the finder's that undoes them.
"""

import ast
import os
import random
import re
import time
from collections import Counter
from itertools import islice

import numpy as np
from session import session

from relkit import course
from relkit.teacher import lesson
from relkit.workbook import Choice, Plot, Question, Review, YesNo

SEED = os.environ.get("PLANT_SEED", "2")
PER_LAB = int(os.environ.get("PLANT_PER_LAB", "22"))
CODE = "0427"
NOT_SEARCHED = (Choice, Plot, Question, Review, YesNo)
NAME = r"(?<![\w.\"'])[A-Za-z]\w*\b(?![\w(.\"'=])"
ATOM = r"[\w.]+(?:\[[^][]*\]|\([^()]*\))?|\([^()]*\)"
MISTAKEN = {
    **{"log": "log10", "log10": "log", "sum": "mean", "prod": "sum", "mean": "sum", "max": "min"},
    **{"min": "max", "cumsum": "cumprod", "cumprod": "cumsum", "cdf": "pdf", "ceil": "floor"},
    **{"minimum": "maximum", "exp": "log", "round": "int", "argmax": "argmin", "std": "var"},
}
SLIPS = {
    "brackets lost": (r"(?<![\w\])])\(([^(),]*(?:\([^()]*\)[^(),]*)*)\)", r"\1"),
    "bracket closed early": (r"(\w\([^(),]+?)( [-+*/]+ [^(),]+)\)", r"\1)\2"),
    "bracket closed late": (rf"\)( [-+*/]+ (?:{ATOM}))", r"\1)"),
    "plus for minus": (" - ", " + "),
    "minus for plus": (r" \+ ", " - "),
    "times for divide": (" / ", " * "),
    "divide for times": (r" \* ", " / "),
    "plus for times": (r" \* ", " + "),
    "times for power": (r"\*\*", "*"),
    "minus lost": (r"(?<=[(=] |.\()-(?=[\w(])", ""),
    "complement lost": (r"(?<![\w.])1 - ", ""),
    "power lost": (rf" ?\*\* ?(?:{ATOM})", ""),
    "factor lost": (rf" [*/] (?:{ATOM})(?![\w.(\[])", ""),
    "term lost": (rf" [-+] (?:{ATOM})(?: [*/] (?:{ATOM}))*(?=\)|$| [-+])", ""),
    "function lost": (r"np\.(sqrt|sort|abs|exp|log|ceil|cumsum)\(|\babs\(", "("),
    "upside down": (rf"(?<![\w.])({ATOM}) / ({ATOM})", r"\2 / \1"),
    "arguments swapped": (r"(\w+), (\w+)\)", r"\2, \1)"),
    "index": (r"\[(-?\d+)\]", lambda m: f"[{int(m[1]) + 1}]"),
    "range": (
        r"(range\(.*?)( \+ 1\)|\d+\))",
        lambda m: m[1] + (")" if "+" in m[2] else f"{m[2][:-1]} - 1)"),
    ),
    "a zero lost": (r"(?<![\w.])(\d+\.0*|\d+)0(\d*)\b", r"\1\2"),
    "digits swapped": (r"(?<![\w.])([\d.]*)([1-9])(\d)(\d*)\b", r"\1\3\2\4"),
    "comparison": (r" (<=|>=|<|>) ", lambda m: {"<": " > ", ">": " < "}[m[1][0]]),
    "not added up": (r" [-+*]= ", " = "),
    "function": (rf"\b({'|'.join(MISTAKEN)})\(", lambda m: MISTAKEN[m[1]] + "("),
    "variable": (NAME, None),
}


def plants(cell, values, chance):
    """The cell with one slip, its line and its kind, for every place where a slip fits."""
    if "while " in cell:  # a slip there may never end
        return
    lines = cell.split("\n")
    names = [n for n in ast.walk(ast.parse(cell)) if isinstance(n, ast.Name | ast.arg)]
    for number, line in enumerate(lines, 1):
        code = line.partition("#")[0].rstrip()
        if re.match(r"\s*(def|import|from|print|ax\.|plt\.)", code):
            continue
        # A variable is mistaken for another that has a value by then, and is no function.
        others = {n.id for n in names if isinstance(n, ast.Name) and n.id in values}
        for n in names:
            if n.lineno < number and not isinstance(getattr(n, "ctx", None), ast.Load):
                others.add(getattr(n, "id", None) or n.arg)
        start = re.match(r"\s*([\w, \[\]:-]+ (?=[-+*]?= )|for .*? in )?", code).end() - 1
        for kind, (pattern, new) in SLIPS.items():
            for found in re.compile(pattern).finditer(code, max(start, 0)):
                text = new(found) if callable(new) else found.expand(new or "")
                if new is None and others:
                    text = chance.choice(sorted(others))
                changed = code[: found.start()] + text + code[found.end() :]
                yield "\n".join([*lines[: number - 1], changed, *lines[number:]]), number, kind


def try_lab(spec, log):
    chance = random.Random(f"{SEED}/{spec.name}")
    cells = [c for c in lesson.render(spec, CODE, solved=True).cells if c.cell_type == "code"]
    checks = lesson.check_expressions(spec)
    searched = [name for name in checks if not isinstance(spec.task(name), NOT_SEARCHED)]
    with session() as notebook:
        for cell, following in zip(cells, [*cells[1:], cells[0]], strict=True):
            task = cell.metadata.get("relkit", {}).get("task")
            if task in searched and following.source.startswith("lab.check("):
                due = PER_LAB * (searched.index(task) + 1) / len(searched)
                tried = try_task(notebook, task, checks[task], cell.source, chance)
                log += islice(tried, max(round(due) - len(log), 0))
            if not re.match(r"lab\.(show|progress|hand_in)", cell.source):
                notebook.run(cell.source)
                assert not notebook.error, notebook.printed


def try_task(notebook, task, expression, cell, chance):
    """Each slip that runs and gives a wrong answer, and what the finder made of it."""
    variables = notebook.variables
    values = {n for n, v in variables.items() if isinstance(v, int | float | list | np.ndarray)}
    options = list(plants(cell, values, chance))
    # A kind that fits many places is not to crowd out the others.
    places = Counter(kind for _, _, kind in options)
    options.sort(key=lambda option: chance.random() ** places[option[2]], reverse=True)
    for wrong, line, kind in options[:30]:
        kept = {
            n: v.copy() if isinstance(v, list | np.ndarray) else v for n, v in variables.items()
        }
        notebook.run(wrong)
        began = time.process_time()
        verdict = None if notebook.error else notebook.check(task, expression)
        seconds = round(time.process_time() - began, 2)
        variables.clear()
        variables.update(kept)
        if verdict and verdict.status == "wrong":
            result = outcome(variables["lab"]._tutor.slips.get(task), wrong, line)
            if result == "silent" and f"Line {line}: `" in verdict.message:
                result = "quoted"  # as the source of the first wrong value, with no edit
            yield result, seconds, task, kind, wrong.split("\n")[line - 1], verdict.message


def outcome(slip, cell, line):
    if slip is None:
        return "silent"
    named = [p.line == line and p.statement.source.strip() == cell.strip() for p in slip.places]
    if not any(named):
        return "blamed"
    return "found" if all(named) else "found among rivals"


def test_the_finder_names_the_planted_line():
    log = []
    for spec in course.labs():
        if spec.name in os.environ.get("PLANT_LABS", spec.name):
            try_lab(spec, tried := [])
            log += tried
            for entry in tried:
                if entry[0] != "found":
                    print(spec.name, *entry, sep=" | ", flush=True)
    tally = Counter(entry[0] for entry in log) + Counter(planted=len(log))
    seconds = sorted(entry[1] for entry in log)
    print(dict(tally), f"median {seconds[len(log) // 2]:.2f} s, worst {seconds[-1]:.2f} s")
    assert tally["planted"] >= 200
    mended = tally["found"] + tally["found among rivals"]
    assert mended + tally["quoted"] >= 0.9 * tally["planted"]
    assert mended >= 0.8 * tally["planted"]  # a slower processor has time for fewer trials
    assert tally["blamed"] < 0.01 * tally["planted"]
