"""How long a student and a teacher wait: checks, first cells, the key and whole notebooks.

python benchmarks/workbook.py [tutor [LAB...]]
"""

import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import matplotlib
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from relkit import course
from relkit.teacher import build, lesson, notebooks
from relkit.workbook import Formula, LabSpec, Number
from relkit.workbook.sheet import Sheet

PEER = "import numpy, scipy.stats, pandas, matplotlib.pyplot"
CODE = "0427"  # an eight-state Markov variant
REPEATS = 5


def seconds(work: Callable[..., object], *args: object) -> float:
    start = time.perf_counter()
    work(*args)
    return time.perf_counter() - start


def processor_seconds(work: Callable[..., object], *args: object) -> float:
    start = time.process_time()
    work(*args)
    return time.process_time() - start


def in_fresh_process(source: str) -> float:
    """The time of this code alone, with IPython already loaded, as it is in a kernel."""
    timed = (
        "import IPython, sys, time\nstart = time.perf_counter()\n"
        f"{source}\nsys.stderr.write(str(time.perf_counter() - start))"
    )
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", timed], capture_output=True)
    return float(done.stderr)


def first_cell_ratio(spec: LabSpec, lang: str) -> float:
    sources = list(notebooks.code_sources(lesson.render(spec, CODE, lang)))
    first = "\n".join(sources[:2])
    return statistics.median(
        in_fresh_process(first) / in_fresh_process(PEER) for _ in range(REPEATS)
    )


def slowest_check(lab: str) -> float:
    """Of the first wrong and right answer to each task, so that lazy imports count too."""
    spec = course.load(lab)
    s = Sheet(spec, CODE).reference
    sheet = Sheet(spec, CODE)
    times = []
    for task in spec.tasks:
        if not task.reviewed:
            for answer in (task.near_miss(s[task.name], s), s[task.name]):
                times.append(seconds(sheet.check, task.name, answer))
    return max(times)


def slowest_check_of_a_cold_notebook(spec: LabSpec) -> float:
    """In a fresh process that runs the solution's cells in order."""
    cells = list(notebooks.code_sources(lesson.render(spec, CODE, solved=True)))
    script = (
        "import IPython, matplotlib_inline, sys, time\nslowest, names = 0, {}\n"
        f"for cell in {cells!a}:\n"
        "    start = time.perf_counter()\n    exec(cell, names)\n"
        "    if cell.startswith('lab.check('):\n"
        "        slowest = max(slowest, time.perf_counter() - start)\n"
        "sys.stderr.write('\\n' + str(slowest))"
    )
    done = subprocess.run(
        [sys.executable, "-X", "utf8"], input=script.encode(), capture_output=True
    )
    return float(done.stderr.split()[-1])


def slowest_checks_in_ipython(spec: LabSpec) -> tuple[float, float]:
    """A right and a wrong answer after the solution's own cells, where the finder runs.

    No edit mends the wrong one, so the finder uses all its time.
    """
    shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    shell.reset()
    rights, wrongs = [0.0], [0.0]
    for cell in notebooks.code_sources(lesson.render(spec, CODE, solved=True)):
        if re.match(r"lab\.(show|progress|hand_in)", cell):
            continue
        check = re.fullmatch(r'lab\.check\("(\w+)", (.*)\)', cell)
        with capture_output():
            if check and isinstance(task := spec.task(check[1]), Number):
                spoilt = f"np.sinh(np.tanh({check[2]}))"
                if isinstance(task, Formula):
                    spoilt = f"lambda *args: np.sinh(np.tanh({check[2]}(*args)))"
                wrongs.append(
                    processor_seconds(shell.run_cell, f'lab.check("{task.name}", {spoilt})')
                )
            taken = processor_seconds(shell.run_cell, cell)
        rights += [taken] * bool(check)
    return max(rights), max(wrongs)


def tutor(names: list[str]) -> None:
    matplotlib.use("Agg")
    rows = []
    for spec in map(course.load, names or course.names()):
        rows.append(slowest_checks_in_ipython(spec))
        print(f"{spec.name:12} right {1000 * rows[-1][0]:6.1f} ms, wrong {rows[-1][1]:.2f} s")
    right, wrong = map(max, zip(*rows, strict=True))
    verdict("slowest right answer in IPython", 1000 * right, 100, " ms")
    verdict("slowest wrong answer in IPython", wrong, 1, " s")


def verdict(name: str, value: float, limit: float, unit: str) -> None:
    print(f"{name}: {value:.2f}{unit}, limit {limit:g}: {'met' if value <= limit else 'MISSED'}")


def main() -> None:
    print(f"{'lab':12} {'check, ms':>10} {'first cell en':>14} {'uk':>6} {'notebook, s':>12}")
    rows = []
    for spec in course.labs():
        check = 1000 * max(slowest_check(spec.name), slowest_check_of_a_cold_notebook(spec))
        english, ukrainian = (first_cell_ratio(spec, lang) for lang in ("en", "uk"))
        whole = seconds(build.solution, spec.name, CODE, "en")
        print(f"{spec.name:12} {check:10.1f} {english:14.2f} {ukrainian:6.2f} {whole:12.1f}")
        rows.append((check, max(english, ukrainian), whole))
    check, first_cell, whole = map(max, zip(*rows, strict=True))
    codes = [f"{ending:02}" for ending in range(100)]
    command = [sys.executable, "-m", "relkit", "key", *codes, "--format", "json"]
    verdict("slowest check", check, 100, " ms")
    verdict("slowest first cell", first_cell, 1.2, " x the imports")
    verdict("slowest solved notebook", whole, 15, " s")
    verdict("key for 100 codes", seconds(subprocess.check_output, command), 60, " s")


if __name__ == "__main__":
    if sys.argv[1:2] != ["tutor"]:
        main()
    tutor(sys.argv[2:])
