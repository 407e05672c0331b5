"""Running pandoc in the scratch folder."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

from relkit.errors import InputError
from relkit.i18n import _
from relkit.teacher.report.omissions import Omissions
from relkit.teacher.report.tree import Node, nodes, show_source


@dataclass(frozen=True)
class Pandoc:
    folder: Path
    omissions: Omissions

    def read(self, html: str) -> Node:
        tree = self._run(html, "--sandbox", "-f", "html-auto_identifiers", "-t", "json")
        return dict(json.loads(tree))

    def write(self, document: Node, kind: str, *options: str) -> bytes:
        """Pandoc prints as it is a formula that it cannot read. Such a one gets its mark."""
        arguments = ("-f", "json", "-t", kind, "--log=log.json", *options)
        written = self._run(json.dumps(document), *arguments)
        log = json.loads((self.folder / "log.json").read_bytes())
        unread = {e["contents"].strip() for e in log if e["type"] == "CouldNotConvertTeXMath"}
        for formula in nodes(document, "Math"):
            if formula["c"][1].strip() in unread:
                show_source(formula, self.omissions)
        return self._run(json.dumps(document), *arguments) if unread else written

    def _run(self, text: str, *arguments: str) -> bytes:
        import pypandoc

        done = subprocess.run(
            [pypandoc.get_pandoc_path(), *arguments],
            input=text.encode("utf-8", "replace"),
            cwd=self.folder,
            capture_output=True,
        )
        if done.returncode:
            reason = done.stderr.decode("utf-8", "replace").strip()[:300]
            raise InputError(_("The report could not be made: {reason}").format(reason=reason))
        return done.stdout
