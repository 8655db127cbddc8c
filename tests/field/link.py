"""The link between a tablet and the server, as a loopback relay that a test can break.

A browser's own offline switch does not reach its service worker, and cannot lose a reply.
"""

import http.client
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

_NOT_RELAYED = ("accept-encoding", "connection", "content-length")


class Link:
    def __init__(self, server_url):
        self.is_up = True
        self.loses_replies = False
        self.replies_lost = 0
        self.unreachable_file = None
        self.release = None
        self.server_address = urlsplit(server_url).netloc
        self._relay = _Relay(("127.0.0.1", 0), _Handler)
        self._relay.link = self
        self.port = self._relay.server_port
        self.url = f"http://localhost:{self.port}"
        threading.Thread(target=self._relay.serve_forever, args=[0.02], daemon=True).start()

    def close(self):
        self.is_up = False
        self._relay.shutdown()
        self._relay.server_close()


class _Relay(ThreadingHTTPServer):
    request_queue_size = 128
    # Closing waits for requests under way, so none outlives its test's database.
    daemon_threads = False

    def handle_error(self, request, client_address):
        """A browser that goes away in mid-reply is part of these tests."""


class _Handler(BaseHTTPRequestHandler):
    timeout = 2

    def do_GET(self):
        link = self.server.link
        if not link.is_up or (link.unreachable_file and self.path.endswith(link.unreachable_file)):
            return
        # A release is the same app under another version, as (the server's, the one that the tablet sees).
        old, new = link.release or ("", "")
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {name: value for name, value in self.headers.items() if name.lower() not in _NOT_RELAYED}
        server = http.client.HTTPConnection(link.server_address)
        server.request(self.command, self.path.replace(new, old), body, headers)
        reply = server.getresponse()
        content = reply.read().replace(old.encode(), new.encode())
        server.close()
        if link.loses_replies and self.command == "POST":
            link.replies_lost += 1
            return
        self.send_response_only(reply.status)
        for name, value in reply.getheaders():
            if name.lower() not in _NOT_RELAYED:
                self.send_header(name, value)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass
