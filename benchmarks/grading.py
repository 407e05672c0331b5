"""`relkit grade` against `nbgrader autograde` on the same students' work, and on ten times as many.

    python benchmarks/grading.py [--students 30] [--workers 2]

Both run as commands, from start to finish, and must give the same marks. nbgrader has no workers
of its own, so it gets one course folder and one process for each. Its notebooks leave out the
lab's pictures and tables, as relkit's grader does: it is not charged for drawing them. Both
draw the student's own figure. relkit's time is the mean of runs before and after nbgrader's, since
one short run varies widely. Both run from compiled modules, as they do once installed.
"""

import argparse
import compileall
import copy
import csv
import os
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil

from relkit import course
from relkit.i18n import PACKAGE
from relkit.teacher import lesson

LAB = course.load("redundancy")
NBGRADER = [sys.executable, "-m", "nbgrader"]
ENVIRONMENT = os.environ | {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}
# A student's number modulo 5 picks what they change in a cell.
HABITS = {
    1: ("0.00065", "0.0065"),
    2: ("(1 + rate * t) *", "(rate * t) *"),
    3: ("w5 = q1 / q5", "w5 = q1 / q5\nimport matplotlib.pyplot as plt\nplt.loglog(t, w5);"),
}


def work(number):
    notebook = lesson.render(LAB, f"{1000 + number}", solved=True, name=f"s{number}")
    for cell in notebook.cells:
        if "relkit" in cell.metadata:
            cell.source = cell.source.replace(*HABITS.get(number % 5, ("", "")))
    return notebook


def for_nbgrader(notebook):
    notebook = copy.deepcopy(notebook)
    shown = ("lab.show(", "lab.progress(", "lab.hand_in(", "problem")
    notebook.cells = [cell for cell in notebook.cells if not cell.source.startswith(shown)]
    for cell in notebook.cells:
        cell.source = cell.source.replace("lab.assignment()", "")
        marks = {"schema_version": 3, "grade_id": cell.id, "task": False}
        is_check = cell.source.startswith("lab.check(")
        if is_check and (points := LAB.points(cell.source.split('"')[1])):
            cell.source = f"assert {cell.source}.status in ('correct', 'carried')"
            test = {"grade": True, "solution": False, "locked": True, "points": points}
            cell.metadata["nbgrader"] = marks | test
        elif "relkit" in cell.metadata:
            cell.metadata["nbgrader"] = marks | {"grade": False, "solution": True, "locked": False}
    return notebook


def save(notebook, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def measure(commands):
    """Seconds until all (command, folder) pairs end, and their processes' peak memory in MB."""
    with tempfile.TemporaryFile() as log:
        start, peak = time.perf_counter(), 0
        running = [
            psutil.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=log, stderr=log)
            for command, folder in commands
        ]
        while alive := psutil.wait_procs([p for p in running if p.poll() is None], 0.2)[1]:
            with suppress(psutil.Error):
                family = [*alive, *(child for p in alive for child in p.children(recursive=True))]
                peak = max(peak, sum(process.memory_info().rss for process in family))
        seconds = time.perf_counter() - start
        if any(process.returncode for process in running):
            log.seek(0)
            sys.exit(log.read().decode("utf-8", "replace")[-3000:])
    return seconds, peak / 2**20


def marks(path, student):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[student]: float(row["score"]) for row in csv.DictReader(file)}


def with_relkit(folder, students, workers):
    for number in range(students):
        save(work(number), folder / "in" / f"s{number}.ipynb")
    command = [sys.executable, "-m", "relkit", "grade", "in", "--out", "out"]
    seconds, memory = measure([([*command, "--workers", str(workers)], folder)])
    return seconds, memory, marks(folder / "out/grades.csv", "student")


def with_nbgrader(folder, students, workers):
    courses = [folder / f"course{worker}" for worker in range(workers)]
    for each in courses:
        save(for_nbgrader(work(0)), each / "source/lab/lab.ipynb")
    measure([([*NBGRADER, "generate_assignment", "lab"], each) for each in courses])
    for number in range(students):
        path = courses[number % workers] / f"submitted/s{number}/lab/lab.ipynb"
        save(for_nbgrader(work(number)), path)
    seconds, memory = measure([([*NBGRADER, "autograde", "lab"], each) for each in courses])
    measure([([*NBGRADER, "export"], each) for each in courses])
    scores = {k: v for each in courses for k, v in marks(each / "grades.csv", "student_id").items()}
    return seconds, memory, scores


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--workers", type=int, default=2)
    few, workers = vars(parser.parse_args()).values()
    compileall.compile_dir(PACKAGE, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        runs = [with_relkit(Path(scratch, f"before{n}"), few, workers) for n in range(3)]
        peer = with_nbgrader(Path(scratch, "peer"), few, workers)
        runs += [with_relkit(Path(scratch, f"after{n}"), few, workers) for n in range(3)]
        many = with_relkit(Path(scratch, "many"), 10 * few, workers)
    seconds = [run[0] for run in runs]
    ours = statistics.mean(seconds), *runs[0][1:]
    print(f"relkit's {len(runs)} runs took {min(seconds):.1f} to {max(seconds):.1f} s")
    if ours[2] != peer[2] or len(many[2]) != 10 * few:
        sys.exit(f"The marks differ: {ours[2]} and {peer[2]}")
    for name, (seconds, memory, scores) in [("nbgrader", peer), ("relkit", ours), ("relkit", many)]:
        print(f"{name:9}{len(scores):4} notebooks {seconds:7.1f} s {memory:6.0f} MB at the peak")
    speed, longer, larger = peer[0] / ours[0], many[0] / ours[0], many[1] / ours[1]
    for text, is_met in [
        (f"{speed:.1f} times as fast as nbgrader on {workers} workers (at least 7)", speed >= 7),
        (f"ten times the class takes {longer:.1f} times as long (at most 11)", longer <= 11),
        (f"and {larger:.2f} times the memory (at most 1.25)", larger <= 1.25),
    ]:
        print(f"{text}: {'met' if is_met else 'MISSED'}")


if __name__ == "__main__":
    main()
