"""A cold start of the site to lab 1's first verdict, against a bare JupyterLite.

python benchmarks/site.py [ROUNDS]. Needs the `site` and `test` extras, Chromium and npm.
"""

import json
import shutil
import statistics
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect
from pyodide_folder import download, pyodide_folder
from site_driver import SiteNotebook, browser_page, hosted

from relkit.teacher import site

IMPORTS = "import numpy, scipy.special, matplotlib.pyplot; print('imported')"
KERNEL = {"name": "python", "display_name": "Python", "language": "python"}


def build_bare(folder: Path) -> Path:
    """The same JupyterLite and Pyodide, with one cell and nothing of ours."""
    notebook = new_notebook(cells=[new_code_cell(IMPORTS)], metadata={"kernelspec": KERNEL})
    (folder / "files").mkdir(parents=True)
    (folder / "files/bare.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    shutil.copytree(pyodide_folder(), folder / "static/pyodide")
    download(folder / "pypi", "comm")  # the kernel asks for it
    kernel = {"@jupyterlite/pyodide-kernel-extension:kernel": {"disablePyPIFallback": True}}
    return site.jupyterlite(folder, {"exposeAppInBrowser": True, "litePluginSettings": kernel})


def bare(page, address: str) -> None:
    page.goto(f"{address}/bare/notebooks/index.html?path=bare.ipynb")
    expect(SiteNotebook(page).run("import")).to_contain_text("imported")


def ours(page, address: str) -> None:
    page.goto(address)
    page.locator("a[href*='01-']").first.click()
    lab = SiteNotebook(page)
    lab.command("notebook:clear-all-cell-outputs")  # a second visit finds the first one's
    for cell in ("CODE =", "open_lab"):
        lab.run(cell)
    lab.run("rate =", "rate = 0.001\nalpha = 0.96")
    expect(lab.run('check("inputs"')).to_contain_text("✗")


def processor_time() -> float:
    """Of the browser's processes."""
    family = psutil.Process().children(recursive=True)
    return sum(sum(each.cpu_times()[:2]) for each in family if "chrom" in each.name())


def visit(host, profile: Path, walk, address: str) -> tuple[float, float, float]:
    """Seconds by the clock, seconds of processor time, and megabytes."""
    with browser_page(profile) as page:
        clock, processor = time.perf_counter(), processor_time()
        walk(page, address)
        return time.perf_counter() - clock, processor_time() - processor, host.megabytes()


def report(what: str, value: float, target: float) -> None:
    print(f"{what}: {value:.2f}, target {target}: {'met' if value <= target else 'MISSED'}")


def main(folder: Path, rounds: int) -> None:
    languages = ["uk", "ru", "en"][:rounds]
    for lang in languages:
        site.build(folder / "host" / lang, lang, pyodide_folder())
    build_bare(folder / "lite").rename(folder / "host/bare")
    pairs = []
    with hosted(folder / "host") as host:
        host.compress_all(folder / "host")
        address = f"http://127.0.0.1:{host.server_port}"
        for n, lang in zip(range(rounds), cycle(languages)):
            theirs = visit(host, folder / f"bare-{n}", bare, address)
            pairs.append((visit(host, folder / f"ours-{n}", ours, f"{address}/{lang}/"), theirs))
            for name, figures in zip((lang, "bare"), pairs[-1], strict=True):
                print("{:5}{:.1f} s, {:.1f} s of processor, {:.1f} MB".format(name, *figures))
        again = visit(host, folder / "ours-0", ours, f"{address}/{languages[0]}/")
    report("A cold start, MB", max(mine[2] for mine, _theirs in pairs), 45)
    for index, kind in enumerate(("Clock", "Processor")):
        ratio = statistics.median(mine[index] / theirs[index] for mine, theirs in pairs)
        report(f"{kind} time over a bare JupyterLite's", ratio, 1.3)
    report("A second visit, MB", again[2], 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 3)
