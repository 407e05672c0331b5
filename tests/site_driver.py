"""A built site, served on this machine and driven in Chromium, which can reach nothing else."""

import contextlib
import gzip
import io
import threading
from functools import cache, partial
from http.server import ThreadingHTTPServer
from pathlib import Path

from jupyterlab_driver import BROWSER, QUIET, Notebook
from playwright.sync_api import expect, sync_playwright

from relkit.teacher.site.preview import Handler

SLOWEST = 300  # seconds; Python takes most of a minute of processor time to start
# Under this name the browser trusts the server as little as a classroom's: no service worker.
CLASSROOM = "classroom.test"
ONLY_HERE = f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


class GzipHandler(Handler):
    """As a usual web host: it compresses, and answers "not modified". It notes what it sends."""

    protocol_version = "HTTP/1.1"  # under 1.0, Chromium ignores an ETag

    def send_head(self):
        path = Path(self.translate_path(self.path))
        if not path.is_file():
            return super().send_head()
        version = f'"{path.stat().st_mtime_ns}"'
        is_known = self.headers["If-None-Match"] == version
        body = b"" if is_known else compressed(path.read_bytes())
        self.server.sent.append((self.path, len(body)))
        self.send_response(304 if is_known else 200)
        self.send_header("ETag", version)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return io.BytesIO(body)


@cache
def compressed(content):
    return gzip.compress(content, 6)


class Host(ThreadingHTTPServer):
    request_queue_size = 64

    def compress_all(self, folder):
        """Beforehand, so that no visit waits for it."""
        for path in filter(Path.is_file, folder.rglob("*")):
            compressed(path.read_bytes())

    def megabytes(self):
        """Sent since the last call."""
        sent, self.sent = self.sent, []
        return sum(size for _path, size in sent) / 1e6


@contextlib.contextmanager
def hosted(folder):
    with Host(("127.0.0.1", 0), partial(GzipHandler, directory=str(folder))) as host:
        host.sent = []
        threading.Thread(target=host.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            host.shutdown()


@contextlib.contextmanager
def browser_page(profile, width=1366):
    """The profile is a folder, since a private window's cache is too small for the packages."""
    with sync_playwright() as playwright:
        context = playwright.chromium.launch_persistent_context(
            profile,
            executable_path=BROWSER,
            args=[*QUIET, ONLY_HERE, "--no-proxy-server"],
            viewport={"width": width, "height": 800},
        )
        context.set_default_timeout(SLOWEST * 1000)
        expect.set_options(timeout=SLOWEST * 1000)
        try:
            yield context.pages[0]
        finally:
            context.close()


class SiteNotebook(Notebook):
    """The notebook that this page is opening."""

    def __init__(self, page, wait=True):
        self.page = page
        page.wait_for_function(f"{self.PANEL}?.context?.isReady")
        page.locator("#relkit-bar:not(:has(button))").wait_for(state="detached")
        if wait:
            page.wait_for_function(f"{self.PANEL}.sessionContext.session?.kernel?.status == 'idle'")

    def run_new(self, source):
        self.command("notebook:insert-cell-below")
        model = f"{self.PANEL}.content.activeCell.model.sharedModel"
        self.page.evaluate(f"source => {model}.setSource(source)", source)
        return self.run(source)

    def fill(self, sources):
        """Put new text into cells, by their ids."""
        self.page.evaluate(
            f"""sources => {self.PANEL}.content.widgets.forEach(({{model}}) =>
                model.id in sources && model.sharedModel.setSource(sources[model.id]))""",
            sources,
        )

    def wait_for_check(self):
        self.page.locator(".relkit-busy").wait_for(state="detached", timeout=SLOWEST * 3000)

    def wait_until_saved(self):
        self.page.wait_for_function(f"!{self.PANEL}.context.model.dirty")

    def print_report(self):
        self.page.evaluate("window.printed = false; window.print = () => printed = true; null")
        self.page.locator("#relkit-bar .relkit-print").click()
        self.page.wait_for_function("printed")
        return self.page.locator("#relkit-report")


def downloaded(button, folder):
    with button.page.expect_download() as waiting:
        button.click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path
