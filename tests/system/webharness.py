"""Starts the daemon with its web page, and makes requests to it."""
import collections
import http.client
import socket

from harness import PATIENCE, SystemTest, free_port

Reply = collections.namedtuple("Reply", "status text headers")


def next_line(response):
    return response.readline().decode().removesuffix("\n")


class WebTest(SystemTest):
    def start(self, *flags, web=None, **sections):
        self.web_address = ("127.0.0.1", free_port())
        self.web = {"listen": "{}:{}".format(*self.web_address), **(web or {})}
        self.url = "http://{}:{}/".format(*self.web_address)
        return super().start(*flags, web=self.web, **sections)

    def token_file(self, token):
        path = self.scratch() / "token"
        path.write_text(token + "\n")
        path.chmod(0o600)
        return path

    def begin(self, path, body=None, headers=None, method=None, source=None):
        """Sends a request, by default a POST if it has a body, and returns the connection."""
        connection = http.client.HTTPConnection(*self.web_address, timeout=PATIENCE,
                                                source_address=source and (source, 0))
        self.addCleanup(connection.close)
        connection.request(method or ("GET" if body is None else "POST"), path,
                           body.encode() if isinstance(body, str) else body, headers or {})
        return connection

    def fetch(self, *arguments, **keywords):
        connection = self.begin(*arguments, **keywords)
        response = connection.getresponse()
        reply = Reply(response.status, response.read().decode(), response.headers)
        connection.close()
        return reply

    def watch(self, query="", **keywords):
        """Returns the response, after its first frame."""
        response = self.begin("/watch" + query, **keywords).getresponse()
        self.assertEqual(response.status, 200)
        self.assertRegex(next_line(response), "^frame ")
        return response

    def raw(self, request=b""):
        connection = socket.create_connection(self.web_address, PATIENCE)
        self.addCleanup(connection.close)
        connection.sendall(request)
        return connection

    def assert_reply(self, reply, status, text):
        self.assertEqual(reply.status, status, reply.text)
        self.assertIn(text, reply.text)
