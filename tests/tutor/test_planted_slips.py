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

from session import session

from relkit import course
from relkit.teacher import lesson

SEED = os.environ.get("PLANT_SEED", "1")
PER_LAB = int(os.environ.get("PLANT_PER_LAB", "30"))
CODE = "0427"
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


def plants(cell, chance):
    """The cell with one slip, its line and its kind, for every place where a slip fits."""
    lines = cell.split("\n")
    others = sorted({n.id for n in ast.walk(ast.parse(cell)) if isinstance(n, ast.Name)} - {"np"})
    for number, line in enumerate(lines, 1):
        code = line.partition("#")[0].rstrip()
        if re.match(r"\s*(def|import|from|print|while|ax\.|plt\.)", code):
            continue
        start = re.match(r"\s*([\w, \[\]:-]+ (?=[-+*]?= ))?", code).end() - 1
        for kind, (pattern, new) in SLIPS.items():
            for found in re.compile(pattern).finditer(code, max(start, 0)):
                text = new(found) if callable(new) else found.expand(new or "")
                if new is None and others:
                    text = chance.choice(others)
                changed = code[: found.start()] + text + code[found.end() :]
                yield "\n".join([*lines[: number - 1], changed, *lines[number:]]), number, kind


def try_lab(spec, tally, log):
    chance = random.Random(f"{SEED}/{spec.name}")
    cells = [c for c in lesson.render(spec, CODE, solved=True).cells if c.cell_type == "code"]
    checks = lesson.check_expressions(spec)
    kinds = {name: type(task).__mro__ for name, task in spec.by_name.items()}
    searched = [n for n in checks if not {c.__name__ for c in kinds[n]} & NOT_SEARCHED]
    quota, planted = PER_LAB / max(len(searched), 1), 0
    with session() as notebook:
        waiting = []
        for cell in cells:
            if re.match(r"lab\.(show|progress|hand_in)", cell.source):
                continue
            notebook.run(cell.source)
            assert not notebook.error, notebook.printed
            if cell.metadata.get("relkit", {}).get("task") in searched:
                waiting.append(cell.source)
            if not (checked := re.match(r'lab\.check\(\s*"(\w+)"', cell.source)) or not waiting:
                continue
            task, right, waiting = checked[1], waiting[-1], []
            options = list(plants(right, chance))
            # Each kind is as likely as any other, however many places it fits.
            places = Counter(kind for _, _, kind in options)
            options.sort(
                key=lambda option: chance.random() ** (places[option[2]] ** 0.5), reverse=True
            )
            for wrong, line, kind in options[:30]:
                if planted >= quota * (searched.index(task) + 1):
                    break
                kept = dict(notebook.variables)
                notebook.run(wrong)
                began = time.process_time()
                verdict = None if notebook.error else notebook.check(task, checks[task])
                if verdict and verdict.status == "wrong":
                    planted += 1
                    result = outcome(notebook.variables["lab"]._tutor.slips.get(task), wrong, line)
                    tally.update([result, "planted"])
                    seconds = time.process_time() - began
                    log.append(
                        (result, seconds, task, kind, wrong.split("\n")[line - 1], verdict.message)
                    )
                notebook.variables.update(kept)
                notebook.run(right)
            assert notebook.check(task, checks[task]).status == "correct"


NOT_SEARCHED = {"Choice", "YesNo", "Question", "Review", "Plot"}


def outcome(slip, cell, line):
    if slip is None:
        return "silent"
    named = [p.line == line and p.statement.source.strip() == cell.strip() for p in slip.places]
    if not any(named):
        return "blamed"
    return "found" if all(named) else "found among rivals"


def test_the_finder_names_the_planted_line():
    tally, log = Counter(), []
    for spec in course.labs():
        if spec.name in os.environ.get("PLANT_LABS", spec.name):
            try_lab(spec, tally, log)
    for entry in log:
        if entry[0] != "found":
            print(*entry, sep=" | ")
    seconds = sorted(entry[1] for entry in log)
    print(dict(tally), f"median {seconds[len(log) // 2]:.2f} s, worst {seconds[-1]:.2f} s")
    assert tally["planted"] >= 200
    assert tally["found"] + tally["found among rivals"] >= 0.9 * tally["planted"]
    assert tally["blamed"] < 0.01 * tally["planted"]
