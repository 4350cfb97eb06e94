"""The list of cases. A case gets a new fixture, and fails by raising AssertionError."""
CASES = []


def case_on(fixture):
    """A decorator. `fixture` is a class that takes the guest and has a close()."""
    def add(function):
        CASES.append((fixture, function))
        return function

    return add


def assert_says(text, *phrases):
    for phrase in phrases:
        assert phrase in text, f"{phrase!r} is not in {text!r}"


def assert_equal(found, expected):
    assert found == expected, f"found {found!r}, not {expected!r}"
