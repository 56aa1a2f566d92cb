"""A visitor without a screen: it fetches the page, opens its websocket and speaks as the browser does."""

import asyncio
import itertools
import json
import re
import time

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect


class SocketVisitor:
    def __init__(self):
        self.state, self.notices, self.has_statics = {}, [], False
        self._ids, self._ticket, self._heard = itertools.count(), 0, asyncio.Event()
        self._frame, self._buttons = None, {}
        self.has_charts = False
        self.jobs_done = 0  # of those that show their progress

    @classmethod
    async def open(cls, url, query="?model=household", origin=None):
        visitor = cls()
        page = await AsyncHTTPClient(max_clients=200).fetch(url + query, request_timeout=300)
        token = re.search(r'"token":"([^"]+)"', page.body.decode())[1]
        address = HTTPRequest(url.replace("http", "ws", 1) + "ws", headers={"Origin": origin} if origin else {})
        visitor._socket = await websocket_connect(address, subprotocols=["bokeh", token], max_message_size=2**26)
        visitor._socket.protocol.stream.set_nodelay(True)  # as browsers do
        await visitor._receive()  # the server's greeting
        visitor._send("PULL-DOC-REQ", {})
        visitor._reader = asyncio.create_task(visitor._read())
        await visitor.until(lambda: visitor._frame)
        visitor._event("document_ready", {})
        await visitor.until(lambda: visitor.state.get("headline"))
        await visitor.until(lambda: visitor.has_charts or visitor.state["tab"] != "overview")
        visitor.charted_at = time.perf_counter()
        await visitor.until(lambda: visitor.has_statics or visitor.state["tab"] != "overview")
        return visitor

    @property
    def is_working(self):
        return bool(self.state.get("work", {}).get("label"))

    async def move(self, name, value):
        """Move a slider, and return the seconds until its charts have arrived."""
        self._ticket += 1
        began = time.perf_counter()
        self.act(
            "edit", changes={name: value}, dragging=False, ticket=self._ticket, model=self.state["settings"]["model"]
        )
        await self.until(lambda: self.state["ack"] == self._ticket)
        return time.perf_counter() - began

    def act(self, action, **details):
        self._event("data_event", {"model": {"id": self._frame}, "data": _as_map({"action": action} | details)})

    async def press(self, label):
        """Click one of Panel's buttons, once the server has sent it."""
        await self.until(lambda: label in self._buttons)
        self._event("button_click", {"model": {"id": self._buttons[label]}})

    async def until(self, condition):
        async with asyncio.timeout(300):
            while not condition():
                self._heard.clear()
                await self._heard.wait()
                if self._reader.done():
                    raise ConnectionError(f"The connection ended: {self._reader.exception()}")

    def close(self):
        self._reader.cancel()
        hang_up(self._socket)

    async def _read(self):
        try:
            while True:
                kind, text = await self._receive()
                if kind == "ERROR":
                    raise RuntimeError(text)
                json.loads(text, object_hook=self._note)
                self._heard.set()
        finally:
            self._heard.set()

    def _note(self, item):
        attributes = item.get("attributes", {})
        state = attributes.get("state") or (item.get("attr") == "state" and item["new"])
        if state and '"ack"' in state:
            was_working, self.state = self.is_working, json.loads(state)
            self.jobs_done += was_working and not self.is_working
        if attributes.get("class_name") == "Frame":
            self._frame = item["id"]
        self.has_charts |= bool(state) and '"cards"' in state and '"guide"' in state
        self.has_statics |= bool(state) and '"statics.' in state
        if "Button" in str(item.get("name")) and "label" in attributes:
            self._buttons[attributes["label"]] = item["id"]
        self.notices += [entry[1] for entry in item.get("entries", ()) if entry[0] == "notice"]
        return item

    async def _receive(self):
        header, _, content = [await self._socket.read_message() for _ in range(3)]
        header = json.loads(header)
        for _ in range(2 * header.get("num_buffers", 0)):
            await self._socket.read_message()
        return header["msgtype"], content

    def _event(self, name, values):
        event = {"type": "event", "name": name, "values": _as_map(values, nested=False)}
        self._send("PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]})

    def _send(self, kind, content):
        for part in ({"msgid": str(next(self._ids)), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))


def hang_up(socket):
    """Close at once: a test's event loop may end before the server answers."""
    stream = socket.protocol.stream
    socket.close()
    stream.close()


def _as_map(values, nested=True):
    entries = [[key, _as_map(value) if nested and isinstance(value, dict) else value] for key, value in values.items()]
    return {"type": "map", "entries": entries}
