"""Defence sheets and their key as PDF for 300 students, for each lab.

    python benchmarks/defence.py

The peer is `relkit key` for the same class and lab, in the same run.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from relkit import course

STUDENTS, TARGET_SECONDS = 300, 30


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "relkit", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        roster = Path(scratch, "class.csv")
        rows = "".join(f"Student {n},{1000 + n}\n" for n in range(STUDENTS))
        roster.write_text(f"name,code\n{rows}", encoding="utf-8")
        for spec in course.labs():
            common = ("--roster", roster, "--lab", spec.name, "--lang", "uk", "--out")
            ours = seconds("defence", "--secret", "a phrase", *common, Path(scratch, "a.pdf"))
            peer = seconds("key", *common, Path(scratch, "key.json"))
            verdict = "met" if ours < TARGET_SECONDS else "MISSED"
            print(f"{spec.name:12} {ours:5.1f} s, {ours / peer:.1f} times the key: {verdict}")
