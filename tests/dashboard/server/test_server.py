import asyncio
import contextlib
import errno
import gzip
import re
import signal
import socket
import sys
from http.client import HTTPConnection

import psutil
import pytest
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from dashboard.cli import main
from dashboard.server.ports import DEFAULT_PORT
from tests.driving import ROOT, gaplab_server, wait_until
from tests.socket_visitor import SocketVisitor, hang_up

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def server():
    with gaplab_server("--allow-origin", "class.example") as started:
        yield started


def get(server, path):
    with contextlib.closing(HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.read().decode("utf-8", "replace")


def handshake(server, headers):
    token = re.search(r'"token":"([^"]+)"', get(server, "/")[1])[1]

    async def connect():
        request = HTTPRequest(f"ws://127.0.0.1:{server.port}/ws", headers=headers)
        try:
            hang_up(await websocket_connect(request, subprotocols=["bokeh", token]))
        except HTTPClientError as error:
            return error.code
        return 101

    return asyncio.run(connect())


def test_it_listens_on_loopback_only(server):
    listening = [c.laddr.ip for c in psutil.Process(server.process.pid).net_connections() if c.status == "LISTEN"]
    assert listening == ["127.0.0.1"]


def test_a_busy_default_port_moves_on_and_a_busy_chosen_one_is_refused(server, capsys):
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(socket.create_server(("127.0.0.1", DEFAULT_PORT)))
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise
        assert stack.enter_context(gaplab_server(port=None)).port > DEFAULT_PORT
    assert main(["serve", "--no-show", "--port", str(server.port)]) == 2
    assert f"Port {server.port} is in use" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("origin", "admitted"),
    [
        ("http://localhost:{port}", True),
        ("https://class.example", True),
        ("http://other.example", False),
        ("http://localhost:1", False),
        ("http://[::1]:1", False),
        ("http://127.0.0.2:{port}", False),
    ],
)
def test_a_websocket_from_a_foreign_origin_is_refused(server, origin, admitted):
    assert handshake(server, {"Origin": origin.format(port=server.port)}) == (101 if admitted else 403)


@pytest.mark.parametrize(
    "path",
    [
        "/assets/../pyproject.toml",
        "/assets/%2e%2e/pyproject.toml",
        "/assets/js/..%2f..%2fpyproject.toml",
        f"/assets/{ROOT}/pyproject.toml",
        "/assets/templates/page.html",
        f"/static/{'../' * 12}{ROOT}/pyproject.toml",
        f"/static/extensions/panel/{'../' * 12}{ROOT}/pyproject.toml",
        "/components/dashboard.components.frame/Frame/_esm/pyproject.toml",
    ],
    ids=range(8),
)
def test_no_route_reads_a_file_that_a_visitor_names(server, path):
    assert get(server, "/assets/js/main.js")[0] == 200
    assert get(server, path)[0] in (403, 404)


def test_a_link_too_long_for_any_browser_does_not_harm_the_server(server):
    with pytest.raises(ConnectionError):
        get(server, "/?name=" + "x" * 200_000)
    assert get(server, "/")[0] == 200


@pytest.mark.skipif(sys.platform == "win32", reason="several processes need fork")
def test_several_processes_serve_and_stop_together():
    with gaplab_server("--processes", "2") as server:
        assert get(server, "/")[0] == 200
        launcher = psutil.Process(server.process.pid)
        wait_until(lambda: len(launcher.children()) > 1, "the second process")  # the first may answer before it starts
        workers = launcher.children()
        assert len(workers) == 2
    psutil.wait_procs(workers, timeout=30)
    assert not [worker for worker in workers if worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE]


@pytest.mark.parametrize(("host", "admitted"), [("127.0.0.2", True), ("rebound.example", False)])
def test_its_own_page_is_admitted_by_ip_address_but_not_under_an_unlisted_name(server, host, admitted):
    headers = {"Host": f"{host}:{server.port}", "Origin": f"http://{host}:{server.port}"}
    assert handshake(server, headers) == (101 if admitted else 403)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT for a child process")
def test_ctrl_c_stops_it_cleanly():
    with gaplab_server() as server:
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        assert "Traceback" not in server.output()


def test_the_search_for_a_port_passes_those_that_windows_reserves():
    reserved = """
import socket
create = socket.create_server
def refusing(address, **options):
    if address[1] < 5016:
        raise OSError(10013, "An attempt was made to access a socket in a way forbidden by its access permissions")
    return create(address, **options)
socket.create_server = refusing
"""
    with gaplab_server(before=reserved, port=None) as server:
        assert server.port >= 5016


def test_it_serves_on_the_ipv6_loopback():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6")

    async def visit():
        visitor = await SocketVisitor.open(server.url, "?model=hours&tab=model", origin=server.url.rstrip("/"))
        visitor.close()
        return visitor.state["headline"]["sentence"]

    with gaplab_server("--address", "::1") as server:
        assert server.url == f"http://[::1]:{server.port}/"
        assert asyncio.run(visit()).startswith("In a model of the US")


@pytest.mark.parametrize(
    "path", ["/static/js/bokeh.min.js", "/static/extensions/panel/panel.min.js", "/assets/js/frame.js"]
)
def test_a_script_comes_compressed_to_those_who_accept_that(server, path):
    def ask(**headers):
        with contextlib.closing(HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
            connection.request("GET", path, headers={name.replace("_", "-"): value for name, value in headers.items()})
            response = connection.getresponse()
            return response.status, response.getheader("Etag"), response.read()

    (_, tag, plain), (_, _, packed) = ask(), ask(Accept_Encoding="gzip, br")
    assert gzip.decompress(packed) == plain
    assert ask(Accept_Encoding="gzip", If_None_Match=tag) == (304, tag, b"")
