"""`gaplab serve`."""

import argparse
import gc
import os
import re
from pathlib import Path
from urllib.parse import urlsplit

from engine.errors import InputError, quoted

_MAX_PROCESSES = 64


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: 5006, or the next free port")
    parser.add_argument("--no-show", action="store_true", help="do not open a browser")
    parser.add_argument("--address", default="127.0.0.1", metavar="A", help="default: this machine only")
    parser.add_argument(
        "--allow-origin", action="append", default=[], metavar="H", help="HOST[:PORT] as visitors type it; may repeat"
    )
    parser.add_argument("--prefix", default="", metavar="P", help="serve under this path, as behind a proxy")
    parser.add_argument("--processes", type=int, default=1, metavar="N", help="server processes (not on Windows)")
    parser.add_argument("--lessons", metavar="FOLDER", help="offer this folder's lessons to every visitor")


def run(arguments: argparse.Namespace) -> None:
    if arguments.port is not None and not 0 <= arguments.port <= 65535:
        raise InputError(f"--port must be between 0 and 65535, not {arguments.port}.")
    most = _MAX_PROCESSES if hasattr(os, "fork") else 1
    if not 1 <= arguments.processes <= most:
        raise InputError(f"--processes must be between 1 and {most} on this system, not {arguments.processes}.")
    if not arguments.address.strip():
        raise InputError("--address is empty. To listen on every network, say 0.0.0.0.")
    prefix = arguments.prefix.strip("/")
    if not re.fullmatch(r"([\w-]+(/[\w-]+)*)?", prefix, re.ASCII):
        raise InputError(f"--prefix takes a path of letters, digits, - and _, not {quoted(arguments.prefix)}.")
    origins = [_origin(text) for text in arguments.allow_origin]

    gc.disable()  # collecting would take a fifth of the imports' time
    try:
        # Slow to import, so only once the arguments are good.
        from dashboard.lessons.shelf import offer_folder
        from dashboard.room.rooms import ROOMS
        from dashboard.room.routes import ROUTES
        from dashboard.server.web import Options, serve
        from dashboard.session.opening import open_page, warm_up
    finally:
        gc.enable()

    def start_process() -> None:
        ROOMS.serve_at(arguments.address, arguments.processes)
        warm_up()

    if arguments.lessons is not None:
        offer_folder(Path(arguments.lessons))
    prefix = prefix and f"/{prefix}"
    options = Options(arguments.port, arguments.address, origins, prefix, arguments.processes, not arguments.no_show)
    serve(options, open_page, start_process, ROUTES)


def _origin(text: str) -> str:
    host = urlsplit(text).netloc if re.match(r"https?://[\w.:-]+(/|$)", text) else text
    match = re.fullmatch(r"[\w*.-]+(?::(\d{1,5}))?", host, re.ASCII)
    if not match or int(match[1] or 0) > 65535:
        raise InputError(f"--allow-origin takes HOST or HOST:PORT, not {quoted(text)}.")
    return host.lower()
