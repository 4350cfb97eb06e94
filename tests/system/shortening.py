"""Cuts a random script that fails down to the steps that matter."""


def shortened(script, error, failure_of):
    """`failure_of(script)` is None if that passes, and otherwise a failing script and its error."""
    for length in (32, 8, 3, 1, 1):
        for start in reversed(range(0, len(script), length)):
            if start < len(script):
                shorter = script[:start] + script[start + length:]
                script, error = failure_of(shorter) or (script, error)
    return script, error
