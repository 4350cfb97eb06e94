"""The scripts in docs/examples draw what they promise, and no command of theirs is refused."""
import os
import shutil
import signal
import subprocess

from harness import PATIENCE, SOURCE, SystemTest, run, until


class Examples(SystemTest):
    def setUp(self):
        self.start(display={"size": "20x4"})
        self.client = self.connect()

    def command(self, name):
        return [SOURCE / "docs/examples" / name, "127.0.0.1", str(self.daemon.port)]

    def run_until(self, name, is_drawn, **options):
        """Returns the rows once they are drawn, and ends the script."""
        script = subprocess.Popen(self.command(name), stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, start_new_session=True, **options)
        try:
            rows = until(lambda: is_drawn(rows := self.client.rows()) and rows, name)
        finally:
            os.killpg(script.pid, signal.SIGTERM)
            complaints, _ = script.communicate(timeout=PATIENCE)
        self.assertNotIn(b"huh?", complaints)
        return rows

    def test_the_clock_shows_big_digits_and_seconds(self):
        date = self.scratch() / "date"
        date.write_text(f'#!/bin/sh\nexec {shutil.which("date")} -ud 12:34:56 "$@"\n')
        date.chmod(0o755)
        rows = self.run_until("clock.sh", lambda rows: rows[1].endswith("56"),
                              env=dict(os.environ, PATH=f"{date.parent}:{os.environ['PATH']}"))
        self.assertEqual(rows[:2], ["  ▒  ▒▒· ▒▒ ▒▒▒", "  ▒ ▒▒ · ▒▒   ▒   56"])

    def test_the_panel_shows_three_gauges(self):
        rows = self.run_until("panel.sh", lambda rows: rows[3].startswith("Load"))
        for row, label in zip(rows[1:], ("Mem", "Disk", "Load")):
            self.assertRegex(row, rf"^{label} +\d+%[█▒ ]*$")

    def test_the_animation_moves_after_its_script_has_ended(self):
        result = run(*self.command("animation.sh"))
        self.assertEqual((result.returncode, result.stdout), (0, ""))
        self.assertEqual(self.client.rows()[:2], ["▒ Charging", "     ▒ ▒ ▒ ▒ ▒"])
        dancer = self.client.cells()[1][5]
        until(lambda: self.client.cells()[1][5] != dancer, "the dancer to move")
