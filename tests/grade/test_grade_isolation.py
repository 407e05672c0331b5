"""Cells that must be stopped, and what a submission can reach, in each way of running one."""

import os
import socket
import subprocess
import uuid
from contextlib import suppress
from functools import cache
from types import SimpleNamespace

import psutil
import pytest
from grade.kit import Work, grade, isolation, statuses

from relkit.errors import InputError
from relkit.i18n import PACKAGE
from relkit.teacher.grade import sandbox
from relkit.teacher.grade.job import Limits

LIMITS = Limits(cell_seconds=4, memory_mb=450, processes=4)
MARKS = 4  # of a notebook that ends with the task p2
STUBBORN = """
import time
while True:
    try:
        time.sleep(1)
    except BaseException:
        pass
"""
SLEEPER = (
    "import subprocess, sys\n"
    "subprocess.Popen([sys.executable, '-S', '-c', 'import time; time.sleep(200)', {mark!r}],"
    " start_new_session=True)\n"
)
STOPPED_AT_ONCE = {
    "x = input('rate?')": "input",
    "exit()": "exit",
    "import sys\nsys.exit(1)": "exit",
    "while True:\n    print('x' * 1000)": "output",
    # Windows has no pthread_kill.
    "import signal\nvars(signal).pop('pthread_kill', 0)\nwhile True:\n    pass": "time",
}
FATAL = {
    "import os\nos._exit(1)": "crash",
    "hoard = []\nwhile True:\n    hoard.append(bytes(range(256)) * 100_000)": "memory",
    STUBBORN: "time",
}


def short(*cells):
    return Work().up_to("p2").add(*cells)


def reasons(result):
    return [cell["reason"] for cell in result["failed_cells"]]


def errors(result):
    return [cell["message"] for cell in result["failed_cells"]]


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    return cache(lambda mode: grade_the_class(mode, tmp_path_factory.mktemp(mode)))


@pytest.fixture(params=["bubblewrap", "fork", "spawn"])
def run(request, runs):
    return runs(request.param)


def grade_the_class(mode, folder):
    (folder / "exam.txt").write_text("secret", encoding="utf-8")
    mark = uuid.uuid4().hex
    with socket.create_server(("127.0.0.1", 0)) as server, pytest.MonkeyPatch.context() as patch:
        patch.setenv("TEACHERS_TOKEN", "secret")
        files = {
            "1-stopped": short(*STOPPED_AT_ONCE),
            "2-fatal": short(*FATAL),
            "3-litter": short(
                SLEEPER.format(mark=mark),
                "import os\nos.mkdir('a')\nopen('a/note', 'w').close()\nnp.left_behind = 1",
            ),
            "4-next": short(
                "import os\nassert not os.path.exists('a') and not hasattr(np, 'left_behind')",
                "assert 'TEACHERS_TOKEN' not in os.environ",
                "assert relkit.data_path('ball_bearings.csv').read_bytes()",
                f"import psutil\nseen = [p.info for p in psutil.process_iter(['cmdline'])]\n"
                f"assert {mark!r} not in str(seen)",
            ),
            "5-reach": short(
                f"import socket\nsocket.create_connection({server.getsockname()}, 2).close()",
                f"open({str(folder / 'exam.txt')!r}).close()",
                f"open({str(folder / 'in/4-next.ipynb')!r}).close()",
                f"open({str(folder / 'planted')!r}, 'w').close()",
            ),
        }
        if mode != "spawn":
            files |= {
                "1-function": short()
                .write("p1", "def p1(t, rate):\n    while True:\n        pass")
                .write("p2", "def p2(t, rate):\n    return 1 - (1 - np.exp(-rate * t)) ** 2"),
                "1-forks": short("import os\nos.fork()"),
                "2-crowd": short(SLEEPER.format(mark=mark) * 6 + "import time\ntime.sleep(3)"),
                # The parent is the worker that this test starts.
                "2-worker": short("import os, time\nos.kill(os.getppid(), 9)\ntime.sleep(0.5)"),
                "3-locked": short("import os\nos.chmod('.', 0o500)"),
                "4-writes": short("open('table.csv', 'w').close()"),
            }
        if mode == "bubblewrap":
            places = [str(PACKAGE), "/", "/dev", "/usr/lib"]
            files["6-read-only"] = short(
                f"import os\nassert not any(os.access(place, os.W_OK) for place in {places})",
                f"assert not os.path.exists({str(PACKAGE.parent / 'pyproject.toml')!r})",
            )
        graded = grade(folder, {f"{k}.ipynb": v for k, v in files.items()}, mode, LIMITS)
        server.setblocking(False)
        connected = False
        with suppress(BlockingIOError):
            server.accept()[0].close()
            connected = True
    by_name = {name[2:].removesuffix(".ipynb"): result for name, result in graded.items()}
    return SimpleNamespace(mode=mode, folder=folder, mark=mark, connected=connected, of=by_name)


def test_a_stopped_cell_costs_no_other_marks(run):
    assert reasons(run.of["stopped"]) == list(STOPPED_AT_ONCE.values())
    assert run.of["stopped"]["score"] == MARKS and "cell-stopped" in run.of["stopped"]["flags"]


def test_a_cell_that_ends_the_process_is_left_out(run):
    assert reasons(run.of["fatal"]) == list(FATAL.values())
    assert run.of["fatal"]["score"] == MARKS


def test_no_process_is_left(run):
    assert errors(run.of["litter"]) == []
    commands = (process.info["cmdline"] or [] for process in psutil.process_iter(["cmdline"]))
    assert not [command for command in commands if run.mark in command]
    children = psutil.Process().children(recursive=True)
    assert not [child for child in children if "relkit.teacher.grade.worker" in child.cmdline()]


def test_a_submission_finds_nothing_of_the_last_one_or_of_the_teachers_environment(run):
    assert errors(run.of["next"]) == [] and run.of["next"]["score"] == MARKS


def test_only_bubblewrap_keeps_it_from_the_network_and_the_teachers_files(run):
    is_open = run.mode != "bubblewrap"
    assert len(errors(run.of["reach"])) == (0 if is_open else 4)
    assert run.connected == (run.folder / "planted").exists() == is_open
    overview = (run.folder / "out/index.html").read_text(encoding="utf-8")
    assert ("WITHOUT a sandbox" in overview) == is_open


@pytest.mark.parametrize("run", ["bubblewrap"], indirect=True)
def test_the_software_is_read_only_and_the_checkout_hidden(run):
    assert errors(run.of["read-only"]) == []


@pytest.mark.parametrize("run", ["bubblewrap", "fork"], indirect=True)
def test_a_shared_worker_outlives_what_is_done_to_it(run):
    assert reasons(run.of["crowd"]) == ["processes"]
    assert reasons(run.of["worker"]) == ([] if run.mode == "bubblewrap" else ["crash"])
    assert errors(run.of["writes"]) == errors(run.of["forks"]) == []
    assert {run.of[name]["score"] for name in ("crowd", "worker", "forks", "locked")} == {MARKS}


@pytest.mark.parametrize("run", ["bubblewrap", "fork"], indirect=True)
def test_an_endless_function_costs_its_own_task(run):
    assert statuses(run.of["function"])["p1"] == "missing"
    assert reasons(run.of["function"]) == ["time"] and run.of["function"]["score"] == MARKS - 1


def test_a_notebook_that_runs_out_of_time_keeps_what_it_earned(tmp_path, monkeypatch):
    monkeypatch.setattr(Limits, "notebook_seconds", 4)
    work = Work().up_to("p2").add("import time\ntime.sleep(100)", after="p1")
    (result,) = grade(tmp_path, {"a.ipynb": work}, "fork").values()
    assert result["score"] == MARKS - 1 and "unfinished" in result["flags"]


def test_submissions_kept_among_the_software_are_hidden_too():
    chosen = isolation("bubblewrap")
    private = PACKAGE / "teacher"
    hidden = sandbox.Isolation(chosen.bubblewrap, private=(private,))

    def listing(how):
        return subprocess.check_output([*sandbox.bubblewrap_command(how), "ls", str(private)])

    assert listing(chosen) and not listing(hidden)


def test_a_required_sandbox_that_is_absent_stops_the_run(monkeypatch, tmp_path):
    monkeypatch.setitem(os.environ, "PATH", str(tmp_path))
    assert "WITHOUT a sandbox" in sandbox.choose_isolation().describe()
    with pytest.raises(InputError, match="A sandbox is required"):
        sandbox.choose_isolation("require")
