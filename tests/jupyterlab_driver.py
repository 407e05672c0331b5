"""Real JupyterLab, started by `relkit start` and driven in headless Chromium."""

import contextlib
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time

import psutil
from playwright.sync_api import expect, sync_playwright

PATIENCE = 120  # seconds
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextlib.contextmanager
def workbook_in_browser(folder, *start_args, height=900):
    """Yields a function that opens a notebook by its file name."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    config = folder / "config"
    config.mkdir(parents=True, exist_ok=True)
    (config / "jupyter_server_config.py").write_text(
        "c.ServerApp.ip = '127.0.0.1'\nc.LabApp.open_browser = False\n"
        "c.LabApp.expose_app_in_browser = True\n",
        encoding="utf-8",
    )
    settings = {
        "JUPYTER_PORT": str(port),
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(config),
    }
    command = [sys.executable, "-m", "relkit", "start", *start_args, "--dir", folder / "workbook"]
    server = psutil.Popen(command, env=os.environ | settings, stdin=subprocess.DEVNULL)
    try:
        wait_for_port(port, server)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=BROWSER, args=QUIET)
            page = browser.new_page(viewport={"width": 1200, "height": height})
            page.set_default_timeout(PATIENCE * 1000)
            expect.set_options(timeout=PATIENCE * 1000)
            yield lambda name: Notebook(page, f"http://127.0.0.1:{port}", token, name)
            browser.close()
    finally:
        for process in [*server.children(recursive=True), server]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        server.wait()


def wait_for_port(port, server):
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
            return
        time.sleep(0.3)
    raise AssertionError("JupyterLab did not start")


class Notebook:
    PANEL = "window.jupyterapp?.shell.currentWidget"

    def __init__(self, page, address, token, name):
        self.page = page
        page.goto(f"{address}/lab/tree/{name}?reset&token={token}")
        page.wait_for_function(
            f"{self.PANEL}?.context?.path === '{name}' && "
            f"{self.PANEL}.sessionContext?.session?.kernel?.status === 'idle'"
        )

    def cell(self, text):
        """Scroll to the first code cell that holds this text, and select it."""
        self.page.evaluate(
            f"""async text => {{
                const notebook = {self.PANEL}.content;
                notebook.activeCellIndex = notebook.widgets.findIndex(cell =>
                    cell.model.type === 'code' && cell.model.sharedModel.source.includes(text));
                await notebook.scrollToItem(notebook.activeCellIndex, 'center');
                await notebook.activeCell.ready;
                notebook.node.querySelector('[data-found]')?.removeAttribute('data-found');
                notebook.activeCell.node.setAttribute('data-found', '');
            }}""",
            text,
        )
        return self.page.locator("[data-found]")

    def run(self, text, typed=None):
        """Run that cell from the keyboard, after typing new code into it. Returns its output."""
        cell = self.cell(text)
        cell.locator(".cm-content").click()
        if typed is not None:
            self.page.keyboard.press("ControlOrMeta+a")
            self.page.keyboard.insert_text(typed)
        prompt = cell.locator(".jp-InputPrompt")
        before = prompt.inner_text()
        self.page.keyboard.press("Control+Enter")
        expect(prompt).not_to_have_text(before)
        expect(prompt).not_to_contain_text("*")
        return cell.locator(".jp-OutputArea")

    def command(self, name, **args):
        self.page.evaluate(
            "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args); }",
            [name, args],
        )
