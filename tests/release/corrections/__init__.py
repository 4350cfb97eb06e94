"""The wrong results of the release that have since been corrected. See ../README.md."""
import collections
import importlib
import pkgutil

Correction = collections.namedtuple("Correction", "name observe release today")

CORRECTIONS = []
EXEMPT = set()


def correction(*, release, today, exempts=()):
    """Lists a function that takes a Version, and returns `release` or `today` accordingly.

    `exempts` names the comparisons with the release that the correction makes fail.
    """
    def register(observe):
        area = observe.__module__.rpartition(".")[2]
        CORRECTIONS.append(Correction(f"{area}_{observe.__name__}", observe, release, today))
        EXEMPT.update(exempts)
        return observe

    assert release != today, "a correction changes a result"
    return register


for module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{module.name}")
