"""Every solved lab on the site in Chromium, in the three languages by turns.

python tests/trials/labs_on_site.py [LAB...]. The labs share one Python, which is slow to start.
"""

import sys
import tempfile
from itertools import cycle
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from pyodide_folder import pyodide_folder
from site_driver import SiteNotebook, browser_page, downloaded, hosted
from trials.marks import judge

from relkit import course, i18n
from relkit.teacher import lesson, site

RUN_ALL = f"""async notebook => {{
    const model = {SiteNotebook.PANEL}.context.model;
    model.fromJSON({{...notebook, metadata: model.metadata}});
    await jupyterapp.commands.execute("notebook:run-all-cells");
}}"""


def main(folder, specs):
    site.build(folder / "site", "en", pyodide_folder())
    with hosted(folder / "site") as host, browser_page(folder / "profile") as page:
        page.goto(f"http://127.0.0.1:{host.server_port}/")
        page.locator("a[href*='.ipynb']").first.click()
        lab = SiteNotebook(page)
        for spec, lang in zip(specs, cycle(i18n.LANGUAGES)):
            lab.run_new("%reset -f")
            page.evaluate(RUN_ALL, lesson.render(spec, "0457", lang, solved=True))
            file = downloaded(page.locator("#relkit-bar .relkit-download"), folder / "sent")
            file.rename(file.with_name(spec.notebook))
            print("Ran", spec.notebook, flush=True)
    return judge(folder / "sent", specs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch), list(map(course.load, sys.argv[1:])) or course.labs()))
