"""A small client of `gramlens lsp`, for measurements. It needs only the standard library.

For example:

    with Client("target/release/gramlens") as client:
        document = client.open("file:///calc.y", text)
        document.diagnostics()
        document.insert(3, 0, "x")
        arrived, diagnostics = document.diagnostics()
"""

from __future__ import annotations

import json
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, Self

Json = dict[str, Any]

CAPABILITIES: Json = {"textDocument": {"publishDiagnostics": {"relatedInformation": True}}}


class ServerError(Exception):
    """The server ended, or answered a request with an error."""


class Published(NamedTuple):
    arrived: float
    """By `time.perf_counter`, before the message was decoded."""
    diagnostics: list[Json]


class Client:
    """Reads only while it waits for something, so that no thread of its own disturbs a measurement."""

    def __init__(self, binary: str | Path, settings: Json | None = None) -> None:
        self.process = subprocess.Popen([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self._input, self._output = self.process.stdin, self.process.stdout
        self._last_id = 0
        self.published: dict[str, tuple[int | None, Published]] = {}
        """By URI, the last version that was published and the first diagnostics of that version."""
        self.shown: dict[str, list[Json]] = {}
        """By URI, the diagnostics that came last."""
        self.stale = 0
        """How many diagnostics came after those of a newer version."""
        self.request("initialize", {"capabilities": CAPABILITIES, "initializationOptions": settings})
        self.notify("initialized", {})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()

    def open(self, uri: str, text: str, language: str = "") -> Document:
        self.published.pop(uri, None)
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return Document(self, uri)

    def notify(self, method: str, params: Json) -> None:
        self._send({"method": method, "params": params})

    def start_request(self, method: str, params: Json) -> int:
        self._last_id += 1
        self._send({"id": self._last_id, "method": method, "params": params})
        return self._last_id

    def result(self, request_id: int) -> Any:
        """Answers to other requests that come first are dropped."""
        response = self.wait_for(lambda message: message.get("id") == request_id and "method" not in message)
        if "error" in response:
            raise ServerError(response["error"]["message"])
        return response["result"]

    def request(self, method: str, params: Json) -> Any:
        return self.result(self.start_request(method, params))

    def wait_for(self, is_wanted: Callable[[Json], bool]) -> Json:
        while not is_wanted(message := self.receive()):
            pass
        return message

    def receive(self) -> Json:
        length = 0
        while header := self._output.readline().strip():
            name, _, value = header.partition(b":")
            if name.lower() == b"content-length":
                length = int(value)
        if not length:
            raise ServerError("the server ended")
        body = self._output.read(length)
        arrived = time.perf_counter()
        message: Json = json.loads(body)
        if message.get("method") == "textDocument/publishDiagnostics":
            self._record(message["params"], arrived)
        return message

    def resident_bytes(self) -> int:
        kibibytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.process.pid)])
        return int(kibibytes) * 1024

    def _record(self, params: Json, arrived: float) -> None:
        version, known = params.get("version"), self.published.get(params["uri"], (0,))[0]
        if version is not None and known is not None and version < known:
            self.stale += 1
        self.shown[params["uri"]] = params["diagnostics"]
        if version != known:
            self.published[params["uri"]] = (version, Published(arrived, params["diagnostics"]))

    def _send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._input.flush()


class Document:
    """An open file. Lines and characters count from 0, characters in UTF-16 units."""

    def __init__(self, client: Client, uri: str) -> None:
        self.client, self.uri, self.version = client, uri, 1

    def replace(self, start: tuple[int, int], end: tuple[int, int], text: str) -> None:
        self.version += 1
        change = {"range": {"start": _position(*start), "end": _position(*end)}, "text": text}
        identifier = {"uri": self.uri, "version": self.version}
        self.client.notify("textDocument/didChange", {"textDocument": identifier, "contentChanges": [change]})

    def insert(self, line: int, character: int, text: str) -> None:
        self.replace((line, character), (line, character), text)

    def diagnostics(self) -> Published:
        """Waits for the first diagnostics of the present version."""
        return self._published(self.version)

    def complete_diagnostics(self) -> list[Json]:
        """With the conflicts, also where the cheap diagnostics went first: code lenses wait for those."""
        self.client.request("textDocument/codeLens", {"textDocument": {"uri": self.uri}})
        self.diagnostics()
        return self.client.shown[self.uri]

    def hover(self, line: int, character: int) -> Json | None:
        params = {"textDocument": {"uri": self.uri}, "position": _position(line, character)}
        hover: Json | None = self.client.request("textDocument/hover", params)
        return hover

    def quick_fixes(self, diagnostic: Json) -> list[Json]:
        context = {"diagnostics": [diagnostic], "only": ["quickfix"]}
        params = {"textDocument": {"uri": self.uri}, "range": diagnostic["range"], "context": context}
        return [action for action in self.client.request("textDocument/codeAction", params) or [] if "edit" in action]

    def close(self) -> Published:
        """Waits for the diagnostics to be cleared."""
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": self.uri}})
        return self._published(None)

    def _published(self, version: int | None) -> Published:
        while self.client.published.get(self.uri, (0,))[0] != version:
            self.client.receive()
        return self.client.published[self.uri][1]


def _position(line: int, character: int) -> Json:
    return {"line": line, "character": character}
