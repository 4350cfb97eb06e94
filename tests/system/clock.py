"""A daemon's clock that a test can put forward. It suits the emulator, which never sleeps."""
import ctypes
import mmap
import os
import tempfile

from harness import BUILD

LIBRARY = BUILD / "tests/clock/libclock_ahead.so"


class Clock:
    """It also runs by itself, so keep every time in a test far above the test's own length."""

    def __init__(self, test):
        file = tempfile.NamedTemporaryFile()
        test.addCleanup(file.close)
        file.truncate(ctypes.sizeof(ctypes.c_int32))
        self.ahead = ctypes.c_int32.from_buffer(mmap.mmap(file.fileno(), 0))
        assert LIBRARY.exists(), f"{LIBRARY} is not built"
        asan = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        self.popen = {"env": dict(os.environ, LD_PRELOAD=str(LIBRARY), ASAN_OPTIONS=asan,
                                  LCDMUX_CLOCK_FILE=file.name)}

    def skip(self, seconds, client=None):
        """With a client, also wakes the daemon and waits until its overdue timers have run.

        Without one, the next command arrives before them, as it may on a busy machine.
        """
        self.ahead.value += seconds
        if client:
            for _ in range(2):
                client.do("sync")
