"""A web server on 127.0.0.1 that gives scripted replies and records what it was asked."""

import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Reply:
    body: object = ""
    status: int = 200
    headers: dict = field(default_factory=dict)
    delay_s: float = 0


@dataclass
class Request:
    path: str
    query: dict
    headers: dict


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, replies = urlsplit(self.path), self.server.replies
        self.server.requests.append(Request(url.path, dict(parse_qsl(url.query)), dict(self.headers)))
        reply = replies.pop(0) if len(replies) > 1 else replies[0]  # the last is repeated
        reply = reply if isinstance(reply, Reply) else Reply(reply)
        body = reply.body if isinstance(reply.body, str | bytes) else json.dumps(reply.body)
        body = body.encode() if isinstance(body, str) else body
        threading.Event().wait(reply.delay_s)
        with suppress(ConnectionError):
            self.send_response(reply.status)
            for name, value in {"Content-Length": len(body), **reply.headers}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.replies, server.requests = [Reply(status=404)], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()
