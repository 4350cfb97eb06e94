"""Debian's own LCDproc clients, unchanged."""
import contextlib
import re
import socket
import subprocess
import threading

import peers
from harness import PATIENCE, until

# What each screen of `lcdproc` shows on any machine.
SCREENS = {
    "C": r"CPU", "P": r"\[.*\]|CPU", "G": r"CPU", "L": r"\d", "M": r"MEM|Mem|M ", "S": r"TOP|Top",
    "D": r"DISKS|Disks", "I": r"lo|LAN", "B": r"AC|Batt", "T": r"\d\d.\d\d", "O": r"\d\d.\d\d",
    "U": r"\d\d.\d\d", "K": r"[▒█]", "N": r"\d\d.\d\d", "A": r"0\.5\.9",
}


class Tap:
    """Passes one connection on to the daemon, and keeps what each side said."""

    def __init__(self, address):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.settimeout(PATIENCE)
        self.port = self.listener.getsockname()[1]
        self.address = address
        self.commands, self.replies = bytearray(), bytearray()
        self.thread = threading.Thread(target=self._serve)
        self.thread.start()

    @staticmethod
    def _copy(source, sink, record):
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                record += data
                sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_WR)

    def _serve(self):
        with self.listener, self.listener.accept()[0] as client, \
                socket.create_connection(self.address) as server:
            back = threading.Thread(target=self._copy, args=(server, client, self.replies))
            back.start()
            self._copy(client, server, self.commands)
            back.join()

    def refusals(self):
        return re.findall(rb"^huh\?.*", bytes(self.replies), re.MULTILINE)


class RealClients(peers.DialectTest):
    def launch(self, *command):
        process = subprocess.Popen([str(word) for word in command], stdin=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def start_watched(self, size):
        self.start(display={"size": size, "duration": 1000})
        self.eye = self.connect()

    def shows(self, pattern):
        try:
            until(lambda: re.search(pattern, "\n".join(self.eye.rows())))
        except AssertionError:
            self.assertRegex("\n".join(self.eye.rows()), pattern)

    def shown_screen(self):
        return [line.split()[1] for line in self.eye.do("list") if line.endswith("shown=1")]

    def show_all_screens(self, size):
        root = peers.files()
        self.start_watched(size)
        config = self.scratch() / "lcdproc.conf"
        config.write_text("[lcdproc]\nReportLevel=0\n[Iface]\nInterface0=lo\n")
        tap = Tap(self.daemon.address)
        process = self.launch(root / "usr/bin/lcdproc", "-f", "-c", config, "-s", "127.0.0.1",
                              "-p", tap.port, *SCREENS)
        until(lambda: tap.commands.count(b"screen_add") == len(SCREENS), "all the screens")
        seen = set()
        for _ in SCREENS:
            screen, = until(self.shown_screen)
            if screen in seen:
                break
            seen.add(screen)
            until(lambda: f"widget_set {screen} ".encode() in tap.commands, f"{screen} to draw")
            self.shows(SCREENS[screen[0]])
            self.press("Right")
        process.kill()
        tap.thread.join()
        self.assertEqual(tap.refusals(), [])
        self.assertEqual({screen[0] for screen in seen}, set(SCREENS))

    def test_lcdproc_on_16x2(self):
        self.show_all_screens("16x2")

    def test_lcdproc_on_20x4(self):
        self.show_all_screens("20x4")

    def test_lcdproc_on_40x4(self):
        self.show_all_screens("40x4")

    def test_lcdexec_runs_the_command_that_its_menu_leads_to(self):
        root, folder = peers.files(), self.scratch()
        self.start_watched("20x4")
        (folder / "conf").write_text(
            "[lcdexec]\nDisplayName=Jobs\nShell=/bin/sh\n[MainMenu]\nEntry=Rest\nEntry=Brew\n"
            '[Rest]\nExec="true"\n[Brew]\nEntry=Tea\nEntry=Mocha\n[Tea]\nExec="true"\n'
            f'[Mocha]\nExec="echo brewed > {folder}/out"\nFeedback=yes\n')
        tap = Tap(self.daemon.address)
        self.launch(root / "usr/bin/lcdexec", "-f", "-c", folder / "conf", "-a", "127.0.0.1",
                    "-p", tap.port, "-r", 0)
        until(lambda: re.search(rb"Mocha.*\n.*quit\n", bytes(tap.commands)), "the menu")
        until(lambda: tap.replies.count(b"\n") == tap.commands.count(b"\n"), "its replies")
        for keys, sight in (("Escape", ">Jobs >"), ("Enter Down", ">Brew >"),
                            ("Enter Down", ">Mocha"), ("Enter", "succe")):
            self.press(keys)
            self.shows(sight)
        self.assertEqual((folder / "out").read_text(), "brewed\n")
        self.assertEqual(tap.refusals(), [])

    def test_the_perl_module_draws(self):
        root = peers.files()
        self.start_watched("20x4")
        self.launch("perl", "-I", root / "usr/share/perl5", "-MIO::LCDproc", "-e", """
            my $client = IO::LCDproc::Client->new(name => "p", host => "127.0.0.1", port => shift);
            my $screen = IO::LCDproc::Screen->new(name => "s", heartbeat => "off");
            my $title = IO::LCDproc::Widget->new(name => "t", type => "title");
            my $line = IO::LCDproc::Widget->new(name => "l", xPos => 3, yPos => 4);
            $client->add($screen);
            $screen->add($title, $line);
            $client->connect();
            $client->initialize();
            $line->set(data => "from Perl");
            sleep 60;""", self.daemon.port)
        self.shows(r"\n  from Perl$")
