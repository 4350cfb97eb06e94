"""Runs the lcdmux program against a daemon that the test has started."""
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile

from harness import LCDMUX, PATIENCE, SOURCE, Client, SystemTest, run, until


def examples(page, language):
    """The code blocks of a page of the docs."""
    text = (SOURCE / "docs" / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


class Job:
    """A program in the background, in a process group of its own."""

    def __init__(self, command, **popen):
        self.out, self.err = tempfile.NamedTemporaryFile(), tempfile.NamedTemporaryFile()
        self.process = subprocess.Popen([str(word) for word in command], stdin=subprocess.PIPE,
                                        stdout=self.out, stderr=self.err, bufsize=0,
                                        start_new_session=True, **popen)

    def type(self, *lines):
        self.process.stdin.write("".join(line + "\n" for line in lines).encode())

    def output(self):
        with open(self.out.name, errors="replace") as file:
            return file.read()

    def errors(self):
        with open(self.err.name, errors="replace") as file:
            return file.read()

    def finish(self):
        self.process.stdin.close()
        return self.process.wait(PATIENCE)

    def stop(self):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.finish()
        self.out.close()
        self.err.close()


class ClientTest(SystemTest):
    def environment(self, **variables):
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("LCDMUX_", "NO_COLOR"))}
        return {**kept, "PATH": f"{LCDMUX.parent}:{os.environ['PATH']}",
                "LCDMUX_SERVER": f"127.0.0.1:{self.daemon.port}", **variables}

    def lcdmux(self, *words, env=None, **options):
        return run(LCDMUX, *words, env=self.environment(**(env or {})), **options)

    def succeed(self, *words, **options):
        result = self.lcdmux(*words, **options)
        self.assertEqual((result.returncode, len(result.stderr)), (0, 0), result.stderr)
        return result.stdout

    def assert_fails(self, status, cause, *words, **options):
        result = self.lcdmux(*words, **options)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertIn(cause, result.stderr)

    def spawn(self, *command):
        job = Job(command, env=self.environment())
        self.addCleanup(job.stop)
        return job

    def rows(self, daemon=None):
        client = Client((daemon or self.daemon).address)
        try:
            return client.rows()
        finally:
            client.close()

    def await_rows(self, *rows, daemon=None):
        until(lambda: self.rows(daemon) == [*rows, "", "", "", ""][:4], f"the rows {rows}")

    def spawn_against_release(self, *words):
        """Plays a server without the newer commands. Returns the job, and its lines in turn."""
        listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(listener.close)
        listener.settimeout(PATIENCE)
        job = self.spawn(LCDMUX, "--server", "127.0.0.1:%d" % listener.getsockname()[1], *words)

        def serve():
            with listener.accept()[0] as server, server.makefile() as lines:
                server.settimeout(PATIENCE)
                for line in lines:
                    is_new = re.match(r"(help )?(reprint|set|values)\b", line)
                    server.sendall(b"huh? unknown command\n" if is_new else b"success\n")
                    yield line.rstrip("\n")
        return job, serve()

    def need(self, program):
        """Returns its path. Only CI must have it."""
        if path := shutil.which(program, path=os.environ["PATH"] + ":/usr/sbin"):
            return path
        self.assertFalse(os.environ.get("CI"), f"{program} is not installed")
        self.skipTest(f"{program} is not installed")


class InputTest(ClientTest):
    """For the modes that read a file or a pipe."""

    def setUp(self):
        self.start()
        self.file = self.scratch() / "panel.lcd"

    def restart(self, job, *meanwhile, **sections):
        losses = job.errors().count("reconnecting")
        self.daemon.stop()
        until(lambda: job.errors().count("reconnecting") > losses, "the client to notice")
        job.type(*meanwhile)
        self.start(port=self.daemon.port, **sections)

    def append(self, text, encoding="utf-8"):
        with open(self.file, "ab") as file:
            file.write(text.encode(encoding))
