"""bytes on a serial line, from lcdmuxd and from LCDd, given the same LCDproc client"""
import contextlib
import time

from harness import Client, Daemon, until
from measuring import Result
from module_models import Ezio, LcdSerializer, LosPanel, MatrixOrbital
from module_ports import SerialPort
from peers import LCDd

SETTLE_SECONDS = 0.4
# Both then leave an EZIO's keys alone, so that no poll is counted.
LCDMUXD_SETTINGS = {"keypad": "off"}


def count_drawing_bytes(port, sent):
    """With every frame, changed or not, LCDd sets a Matrix Orbital's light, outputs and cursor.

    Those bytes are left out, in its favour, so that the count does not depend on the waiting.
    """
    if isinstance(port.module, MatrixOrbital):
        outputs = b"".join(b"\xFE\x56%c" % number for number in range(1, 7))
        sent = sent.replace(b"\xFE\x99\xFF" + outputs + b"\xFE\x4B\xFE\x47\x01\x01", b"")
    return len(sent)


def show(port, client, rows):
    """All widgets change in one frame only by luck, so the bytes may be those of several."""
    port.take_bytes()
    client.do(*(f"widget_set s r{n} 1 {n + 1} {{{row}}}" for n, row in enumerate(rows)))
    until(lambda: port.module.rows() == rows, "the glass")
    time.sleep(SETTLE_SECONDS)
    return count_drawing_bytes(port, port.take_bytes())


def count_bytes(module, start_server):
    """The least of three tries, for a redraw and for one cell."""
    with contextlib.ExitStack() as stack:
        port = stack.enter_context(contextlib.closing(SerialPort(module)))
        server = start_server(port)
        stack.callback(server.stop)
        client = stack.enter_context(contextlib.closing(Client(server.address)))
        client.ask("hello")
        client.do("screen_add s", "screen_set s -heartbeat off",
                  *(f"widget_add s r{row} string" for row in range(module.row_count)))
        show(port, client, ["." * module.columns] * module.row_count)
        redraws, cells = [], []
        for letter in "abc":
            rows = [letter * module.columns] * module.row_count
            redraws.append(show(port, client, rows))
            cells.append(show(port, client, [rows[0], rows[1][:5] + "#" + rows[1][6:], *rows[2:]]))
        return min(redraws), min(cells)


def measure():
    for model, size in ((MatrixOrbital, (20, 4)), (LosPanel, (20, 4)), (LcdSerializer, (20, 4)),
                        (Ezio, (16, 2))):
        theirs = count_bytes(model(*size), lambda port: LCDd(*port.lcdd_arguments()))
        ours = count_bytes(model(*size), lambda port: Daemon(**port.sections(**LCDMUXD_SETTINGS)))
        for figure, our_count, their_count in zip(("full redraw", "one cell"), ours, theirs):
            yield Result("{} {}x{}, {}".format(model.protocol, *size, figure),
                         f"{our_count} bytes; LCDd {their_count}", "no more than LCDd",
                         our_count <= their_count)
