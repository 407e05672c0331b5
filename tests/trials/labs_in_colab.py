"""Every solved lab with Colab's versions of the packages, and a stand-in for `google.colab`.

python tests/trials/labs_in_colab.py [LAB...]; it keeps its environment in the user's cache.
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from colab_stand_in import set_up_cell, stand_in
from nbformat.v4 import new_code_cell
from pyodide_folder import CACHE
from trials.marks import judge

from relkit import course
from relkit.teacher import handout, lesson, notebooks

PACKAGES = """
ipywidgets==7.7.1 ipykernel==6.17.1 ipython==7.34.0 jupyter-client==7.4.9 notebook==6.5.7
traitlets==5.7.1 psutil==5.9.5 numpy==2.1.3 pandas==2.2.3 scipy==1.16.3 matplotlib==3.10.0
nbclient==0.10.4 networkx nbformat jupytext babel click jinja2 openpyxl tqdm
"""
RUN = """
import sys, nbclient, nbformat
notebook = nbformat.read(sys.argv[1], 4)
imported = ["--IPKernelApp.exec_lines=import google.colab"]
nbclient.execute(notebook, cwd="content", allow_errors=True, extra_arguments=imported)
nbformat.write(notebook, sys.argv[1])
"""
# Moves every slider, and presses the buttons that it is told to.
USE_WIDGETS = """
import ipywidgets
widgets = list(ipywidgets.Widget.widgets.values())
def shown():
    return [w.value for w in widgets if isinstance(w, (ipywidgets.Image, ipywidgets.HTMLMath))]
before = shown()
sliders = [w for w in widgets if "Slider" in type(w).__name__ and hasattr(w, "min")]
for slider in sliders:
    slider.value = slider.base**slider.max if hasattr(slider, "base") else slider.max
assert not sliders or shown() != before
said = [w for w in widgets if type(w) is ipywidgets.HTML][-1]
for button, wanted in zip([w for w in widgets if isinstance(w, ipywidgets.Button)], {wanted}):
    button.click()
    assert wanted in said.value, said.value
"""


def colab_python():
    folder = CACHE / "colab"
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not folder.exists():
        venv.create(folder, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES.split()], check=True)
    return python


def main(folder, specs):
    python = colab_python()
    handout.write(folder / "class.zip", "uk")
    (folder / "content").mkdir()
    (folder / "sent").mkdir()
    env = os.environ | {
        "PATH": f"{python.parent}{os.pathsep}{os.defpath}",
        "PYTHONPATH": str(stand_in(folder / "colab")),
        "UPLOADED": str(folder / "class.zip"),
    }
    for spec in specs:
        notebook = lesson.render(spec, "0457", "uk", solved=True)
        notebook.cells.insert(0, new_code_cell(set_up_cell()))
        (folder / "open.json").write_text(notebooks.dumps(notebook), encoding="utf-8")
        wanted = [f"{spec.max_score} з {spec.max_score}", ".pdf"] if spec is specs[0] else []
        notebook.cells.append(new_code_cell(USE_WIDGETS.format(wanted=wanted)))
        (path := folder / "sent" / spec.notebook).write_text(notebooks.dumps(notebook), "utf-8")
        env["OPEN_NOTEBOOK"] = str(folder / "open.json")
        subprocess.run([python, "-c", RUN, path], cwd=folder, env=env, check=True)
        done = json.loads(path.read_bytes())
        done["cells"][-1]["source"] = ""  # its errors stay, but it is no student's work
        path.write_text(json.dumps(done), encoding="utf-8")
        print("Ran", spec.notebook, flush=True)
    return judge(folder / "sent", specs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch), list(map(course.load, sys.argv[1:])) or course.labs()))
