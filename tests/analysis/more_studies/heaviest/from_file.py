from estimation import Estimate
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.source import Method


def heaviest(source):
    return Estimate(method="heaviest", estimate=max(source.read(LAYOUTS["fish"]).values("weight")), se=None)


METHODS = (Method("heaviest", "The heaviest fish, from date, weight", heaviest),)
