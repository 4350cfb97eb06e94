"""Letters that mislead or cannot be read, on a 20x4 with ROM A00 that is full of real text"""
import collections
import contextlib
import gettext
import pathlib
import random
import re
import unicodedata

from harness import Client, Daemon
from measuring import Result

COLUMNS, ROWS = 20, 4
SCREENS = 500
LANGUAGES = {"ru": "Russian", "uk": "Ukrainian", "el": "Greek"}
LETTER = re.compile("[Ά-ґ]")
# Latin letters, and the ones that a reader of each script takes them for.
READ_AS = {"CYRILLIC": str.maketrans("ABCEHIKMOPTXYabceiopxy", "АВСЕНІКМОРТХУаьсеіорху"),
           "GREEK": str.maketrans("ABEHIKMNOPTXYZnopuvx", "ΑΒΕΗΙΚΜΝΟΡΤΧΥΖηορυνχ")}


def words_of(language):
    """The messages of GNU coreutils, as its translators wrote them; empty if not installed."""
    path = pathlib.Path("/usr/share/locale", language, "LC_MESSAGES/coreutils.mo")
    if not path.exists():
        return ""
    with path.open("rb") as file:
        messages = gettext.GNUTranslations(file)._catalog.values()
    return " ".join(word for message in messages for word in message.split()
                    if LETTER.search(word) and not re.search("[A-Za-z]", word))


def bare_capital(letter):
    return unicodedata.normalize("NFD", letter)[0].upper()


def verdict(sent, shown):
    if shown == "?":
        return "unreadable"
    if LETTER.match(shown) and bare_capital(shown) == bare_capital(sent):
        return "itself"
    script = unicodedata.name(sent).split()[0]
    read = shown.translate(READ_AS[script])
    if unicodedata.name(read).startswith(script) and bare_capital(read) != bare_capital(sent):
        return "misleading"
    return "stand-in"


def count_verdicts(client, words):
    dice, counts = random.Random(1), collections.Counter()
    for _ in range(SCREENS):
        start = dice.randrange(len(words) - COLUMNS * ROWS)
        rows = [words[start + COLUMNS * row:][:COLUMNS] for row in range(ROWS)]
        quoted = (re.sub(r'[\\"{}]', r"\\\g<0>", row) for row in rows)
        client.do("begin", *(f'line {n} "{row}"' for n, row in enumerate(quoted, 1)), "commit")
        for sent_row, shown_row in zip(rows, client.rows()):
            counts.update(verdict(sent, shown) for sent, shown in zip(sent_row, shown_row)
                          if LETTER.match(sent))
    return counts


def measure():
    daemon = Daemon(display={"size": f"{COLUMNS}x{ROWS}"})
    try:
        with contextlib.closing(Client(daemon.address)) as client:
            for code, language in LANGUAGES.items():
                if not (words := words_of(code)):
                    yield Result(language, "not measured: no coreutils.mo")
                    continue
                counts = count_verdicts(client, words)
                share = {name: 100 * counts[name] / sum(counts.values())
                         for name in ("misleading", "unreadable", "stand-in")}
                yield Result(f"{language}, read as another letter", f"{share['misleading']:.2f}%",
                             "none", not counts["misleading"])
                yield Result(f"{language}, shown as ?", f"{share['unreadable']:.2f}%",
                             "at most 2%", share["unreadable"] <= 2)
                yield Result(f"{language}, shown as a stand-in", f"{share['stand-in']:.1f}%")
    finally:
        daemon.stop()
