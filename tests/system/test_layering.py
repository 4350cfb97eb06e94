"""No source files of the programs use each other in a circle, so each can be read on its own."""
import collections
import graphlib
import json
import os
import pathlib
import shlex
import unittest

from harness import BUILD, SOURCE, run

PARTS = ("protocol", "backends", "conf", "daemon", "client")


def sources_by_object():
    """From the compiler's commands, since a build folder keeps the objects of deleted files."""
    sources = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output = pathlib.Path(entry["directory"], words[words.index("-o") + 1]).resolve()
        if output.relative_to(BUILD.resolve()).parts[0] in PARTS:
            sources[str(output)] = os.path.relpath(os.path.realpath(entry["file"]), SOURCE)
    return sources


def uses_between_sources():
    """uses[a][b] names the functions and data that file a takes from file b."""
    sources = sources_by_object()
    definers, needs = collections.defaultdict(set), []
    for line in run("nm", "--portability", "--extern-only", "--print-file-name", *sources,
                    check=True).stdout.splitlines():
        path, _, description = line.rpartition(": ")
        symbol, kind, *_ = description.split()
        if kind == "U":
            needs.append((sources[path], symbol))
        else:
            definers[symbol].add(sources[path])

    uses = collections.defaultdict(lambda: collections.defaultdict(list))
    for user, symbol in needs:
        if symbol in definers:
            # Two programs may each define a name. A file gets the one in its own part of the tree.
            definer = max(definers[symbol], key=lambda path: os.path.commonpath([user, path]))
            uses[user][definer].append(symbol)
    return uses


def circles(uses):
    """Describes each circle, with the symbols that make it."""
    remaining = {user: set(used) for user, used in uses.items()}
    found = []
    while True:
        try:
            graphlib.TopologicalSorter(remaining).prepare()
            return found
        except graphlib.CycleError as error:
            files = error.args[1][::-1]
        steps = list(zip(files, files[1:]))
        found.append("; ".join(f"{a} uses {', '.join(uses[a][b])} of {b}" for a, b in steps))
        # The step with the fewest symbols is most likely the one to undo.
        user, used = min(steps, key=lambda step: len(uses[step[0]][step[1]]))
        remaining[user].remove(used)


class Layering(unittest.TestCase):
    def test_no_files_use_each_other_in_a_circle(self):
        uses = uses_between_sources()
        self.assertIn("daemon/main.c", uses)
        self.assertIn("client/main.c", uses)
        if found := circles(uses):
            self.fail("\n".join(["these files form circles:", *found]))

    def test_a_circle_through_three_files_is_found(self):
        uses = {"a.c": {"b.c": ["f"], "d.c": ["g"]}, "b.c": {"c.c": ["h"]}, "c.c": {"a.c": ["i"]}}
        [circle] = circles(uses)
        self.assertEqual(sorted(circle.split("; ")),
                         ["a.c uses f of b.c", "b.c uses h of c.c", "c.c uses i of a.c"])
