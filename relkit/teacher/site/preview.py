"""Serving a site to this computer alone."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

_USUAL_PORT = 8000  # a browser keeps work by address, so the same one is tried first


class Handler(SimpleHTTPRequestHandler):
    # Windows takes these from its registry, where they are often wrong.
    extensions_map = {
        ".css": "text/css",
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    allow_reuse_address = False  # on Windows it would share a port that is in use
    request_queue_size = 64


def server(site: Path) -> ThreadingHTTPServer:
    handler = partial(Handler, directory=str(site))
    try:
        return _Server(("127.0.0.1", _USUAL_PORT), handler)
    except OSError:
        return _Server(("127.0.0.1", 0), handler)
