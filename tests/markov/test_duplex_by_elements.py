"""The generator against a simulation of two physical elements, a switch and a crew.

The simulation has no states and no rates of transition. Each part draws its own time to its
next event and keeps it until the event happens or is called off. The rates are all near 1, so
that a short run visits everything.
"""

import math
import random
from collections import Counter

import pytest

from relkit import duplex

RATES = duplex.Parameters(
    lam0=1.0,
    lam_s=0.55,
    lam_t=0.4,
    lam_f=1.7,
    mu=1.5,
    mu_i=0.8,
    mu_a=1.1,
    alpha=0.7,
    beta=0.65,
    gamma=0.4,
)
EVENTS = 25_000
SIGMAS = 4.5


class Plant:
    def __init__(self, features, seed):
        self.features, self.rng = features, random.Random(seed)
        self.given = {name: float(value) for name, value in vars(RATES).items()}
        self.health = ["sound", "sound"]  # or "known", or how a hidden failure will be found
        self.working = 0  # None while the equipment is stopped
        self.queue = []  # elements known to have failed, oldest first
        self.crew_here = self.down = False

    def chance(self, name):
        return self.rng.random() < self.given[name]

    def running_clocks(self):
        features, clocks = self.features, {}
        if self.working is not None:
            spare = 1 - self.working
            clocks["fail", self.working] = "lam0"
            if features.false_trips:
                clocks["trip", self.working] = "lam_t"
            if self.health[spare] == "sound" and features.standby != "cold":
                clocks["fail_idle", spare] = "lam0" if features.standby == "hot" else "lam_s"
            if self.health[spare] == "inspection":
                clocks["report", spare] = "mu_i"
        elif not self.down:
            clocks["run_out", None] = "lam_f"
        if self.queue and not self.crew_here:
            clocks["arrive", None] = "mu_a"
        elif self.queue:
            for element in self.queue[: 1 if features.repair == "limited" else 2]:
                clocks["mend", element] = "mu"
        return clocks

    def report(self, element):
        if self.health[element] == "known":
            return
        if not self.queue:
            crew = self.features.crew
            self.crew_here = crew == "on_site" or (crew == "sometimes" and self.chance("gamma"))
        self.health[element] = "known"
        self.queue.append(element)

    def fail(self, element):
        self.trip(element, switched=self.features.switch == "perfect" or self.chance("alpha"))

    def trip(self, element, switched=True):
        self.report(element)
        spare = 1 - element
        if self.health[spare] != "sound":
            self.report(spare)
        elif switched:
            self.working = spare
            return
        self.working, self.down = None, not self.features.time_reserve

    def fail_idle(self, element):
        first, __, second = self.features.spare_failure_found.partition("_or_")
        kind = first if not second or self.chance("beta") else second
        if kind == "overt":
            self.report(element)
        else:
            self.health[element] = kind

    def mend(self, element):
        self.queue.remove(element)
        self.health[element] = "sound"
        if self.working is None:
            self.working, self.down = element, False

    def arrive(self, __):
        self.crew_here = True

    def run_out(self, __):
        self.down = True

    def looks(self):
        """What an observer sees, in the words of the generator's state names."""
        hidden = {"inspection", "demand"} & set(self.health)
        if self.working is None:
            name = "both failed" if len(self.queue) == 2 else "switch failed"
        elif hidden:
            name = f"hidden until {hidden.pop()}"
        else:
            name = "one failed" if self.queue else "both sound"
        name += ", crew away" * bool(self.queue and not self.crew_here)
        return name + ", time in hand" * (self.working is None and not self.down)


def observe(features, seed):
    """Time spent in each look, the changes between looks, and the looks that were down."""
    plant, now, due = Plant(features, seed), 0.0, {}
    stays, changes, down = Counter(), Counter(), set()
    look = plant.looks()
    for __ in range(EVENTS):
        due = {
            clock: due.get(clock) or now + plant.rng.expovariate(plant.given[rate])
            for clock, rate in plant.running_clocks().items()
        }
        action, element = clock = min(due, key=due.get)
        stays[look] += due[clock] - now
        now = due.pop(clock)
        getattr(plant, action)(element)
        before, look = look, plant.looks()
        changes[before, look] += 1
        if plant.down:
            down.add(look)
    return stays, changes, down


def disagreement(chain, stays, changes, down):
    """The worst arrow's distance from its count, in standard deviations."""
    rates = {(source, target): rate for source, target, rate in chain.arrows}
    if set(rates) != set(changes) or set(chain.down) != down:
        return math.inf
    expected = {pair: rate * stays[pair[0]] for pair, rate in rates.items()}
    return max(abs(changes[pair] - count) / math.sqrt(count) for pair, count in expected.items())


@pytest.mark.parametrize("number", range(51))
def test_the_chain_and_no_neighbour_fits_the_simulation(number):
    features = duplex.variant(number) if number else duplex.example().variant
    stays, changes, down = seen = observe(features, seed=number)
    chain = duplex.System(features, RATES).chain()
    assert disagreement(chain, *seen) < SIGMAS
    outages = sum(count for (a, b), count in changes.items() if a not in down and b in down)
    share_down = sum(stays[look] for look in down) / stays.total()
    assert share_down == pytest.approx(chain.unavailability(), rel=SIGMAS * math.sqrt(2 / outages))
    for feature, changed in features.neighbours():
        assert disagreement(duplex.System(changed, RATES).chain(), *seen) > SIGMAS, feature
