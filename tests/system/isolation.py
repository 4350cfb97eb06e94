"""Runs the daemon as if on a machine of its own, whose name and addresses a test can change."""
import ctypes
import os
import pathlib
import shutil
import unittest

from harness import SystemTest, run

NEW_USER, NEW_NETWORK, NEW_NAME, NEW_MOUNTS = 0x10000000, 0x40000000, 0x04000000, 0x00020000
MS_BIND = 0x1000
IP = shutil.which("ip", path=os.environ["PATH"] + ":/usr/sbin:/sbin")


def can_isolate():
    return IP and not run("unshare", "--map-root-user", "--net", "--uts", "--mount",
                          IP, "link", "add", "name", "x", "type", "veth").returncode


@unittest.skipUnless(can_isolate(), "no ip, no namespaces or no veth")
class IsolatedTest(SystemTest):
    """The machine is named "pi", and its network leads nowhere. `hosts` is its /etc/hosts."""

    def start_isolated(self, listen=(), **sections):
        """Returns a client, which comes in through a Unix socket."""
        folder = self.scratch()
        self.hosts = folder / "hosts"
        self.hosts.touch()
        (folder / "nsswitch.conf").write_text("hosts: files\n")
        user, group = os.geteuid(), os.getegid()

        def isolate():
            libc = ctypes.CDLL(None)
            assert libc.unshare(NEW_USER | NEW_NETWORK | NEW_NAME | NEW_MOUNTS) == 0
            for name, text in (("setgroups", "deny"), ("uid_map", f"0 {user} 1"),
                               ("gid_map", f"0 {group} 1")):
                pathlib.Path("/proc/self", name).write_text(text)
            for name in b"/hosts", b"/nsswitch.conf":
                assert libc.mount(bytes(folder) + name, b"/etc" + name, None, MS_BIND, None) == 0
            assert libc.sethostname(b"pi", 2) == 0
            assert run(IP, "link", "set", "lo", "up").returncode == 0

        self.start(server={"listen": [*listen, folder / "socket"]}, popen={"preexec_fn": isolate},
                   **sections)
        return self.connect(folder / "socket")

    def inside(self, *command, **options):
        result = run("nsenter", "--target", self.daemon.process.pid, "--preserve-credentials",
                     "--user", "--net", "--uts", *command, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def ip(self, *commands):
        self.inside(IP, "-batch", "-", input="\n".join(commands) + "\n")

    def plug_in(self, interface, address):
        self.ip(f"link add name {interface} type veth peer name {interface}peer",
                f"link set {interface}peer up", f"link set {interface} up",
                f"address add {address} dev {interface}" + (" nodad" if ":" in address else ""))
