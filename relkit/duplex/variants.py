"""The seven features of a variant, and the rates that go with them."""

import csv
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

from relkit.errors import InputError, suggestion
from relkit.i18n import N_, _
from relkit.markov import symbol

FEATURES: dict[str, tuple[Any, ...]] = {
    "standby": ("hot", "warm", "cold"),
    "repair": ("limited", "unlimited"),
    "switch": ("perfect", "may_fail"),
    "false_trips": (False, True),
    "spare_failure_found": (
        "overt",
        "inspection",
        "demand",
        "overt_or_inspection",
        "overt_or_demand",
        "inspection_or_demand",
    ),
    "crew": ("on_site", "away", "sometimes"),
    "time_reserve": (False, True),
}

# Subscripts are the initials of words, so they differ between languages.
SYMBOLS = {
    "lam0": "λ_0",
    "lam_s": N_("λ_s"),
    "lam_t": N_("λ_t"),
    "lam_f": N_("λ_f"),
    "mu": N_("μ"),
    "mu_i": N_("μ_i"),
    "mu_a": N_("μ_a"),
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
}
PROBABILITIES = ("alpha", "beta", "gamma")


@dataclass(frozen=True)
class Variant:
    """How the system is built and maintained. The defaults are those of the worked example.

    - `standby`: "hot", "warm" or "cold".
    - `repair`: "limited" to one job at a time, or "unlimited".
    - `switch`: "perfect" or "may_fail".
    - `spare_failure_found`: "overt", "inspection", "demand", or a mix such as "overt_or_demand".
    - `crew`: "on_site", "away" or "sometimes".
    - `false_trips` and `time_reserve`: True or False.

    >>> Variant(standby="cold", switch="perfect", crew="away").parameter_names()
    ['lam0', 'mu', 'mu_a']
    """

    standby: str = "warm"
    repair: str = "unlimited"
    switch: str = "may_fail"
    false_trips: bool = False
    spare_failure_found: str = "overt"
    crew: str = "on_site"
    time_reserve: bool = False

    def __post_init__(self) -> None:
        for feature, choices in FEATURES.items():
            value = getattr(self, feature)
            if value not in choices:
                message = _("'{value}' is not a choice of {feature}.")
                message = message.format(value=value, feature=feature)
                raise InputError(message + suggestion(value, choices))

    def neighbours(self) -> Iterator[tuple[str, "Variant"]]:
        """Every variant that behaves differently in one feature, with that feature's name."""
        for feature, choices in FEATURES.items():
            if feature != "spare_failure_found" or self.standby != "cold":
                for value in choices:
                    if value != getattr(self, feature):
                        yield feature, replace(self, **{feature: value})

    def parameter_names(self) -> list[str]:
        """The fields of `Parameters` that this variant uses."""
        found = "" if self.standby == "cold" else self.spare_failure_found
        needed = {
            "lam_s": self.standby == "warm",
            "lam_t": self.false_trips,
            "lam_f": self.time_reserve,
            "mu_i": "inspection" in found,
            "mu_a": self.crew != "on_site",
            "alpha": self.switch == "may_fail",
            "beta": "_or_" in found,
            "gamma": self.crew == "sometimes",
        }
        return [name for name in SYMBOLS if needed.get(name, True)]


@dataclass(frozen=True)
class Parameters:
    """Rates per hour, and three probabilities. Each becomes a `relkit.markov.symbol`.

    >>> from relkit.duplex import example
    >>> given = example().parameters
    >>> given.lam0, given.lam0.formula
    (0.001, 'λ0')
    """

    lam0: float  # failure of the working element
    lam_s: float  # failure of a warm spare
    lam_t: float  # false trip of the switch
    lam_f: float  # end of the time reserve
    mu: float  # one repair job
    mu_i: float  # inspection
    mu_a: float  # the crew's arrival
    alpha: float  # the switch works
    beta: float  # a spare's failure is of the first kind
    gamma: float  # the crew is there

    def __post_init__(self) -> None:
        for field, name in SYMBOLS.items():
            value: Any = getattr(self, field)
            if field in PROBABILITIES:
                if not (isinstance(value, Real) and 0 <= float(value) <= 1):
                    raise InputError(_("{name} must be between 0 and 1.").format(name=field))
            elif not (isinstance(value, Real) and 0 < float(value) < math.inf):
                raise InputError(_("{name} must be a positive number.").format(name=field))
            object.__setattr__(self, field, symbol(name, float(value)))


def parameters(s1: int, s2: int, mu: float | None = None) -> Parameters:
    """The values for a student code's last two digits."""
    lam0 = 0.00065 + 0.00005 * s1
    mu = mu or 0.5 + 0.06 * s2
    values = {
        "lam0": lam0,
        "lam_s": 0.5 * lam0,
        "lam_t": 0.3 * lam0,
        "lam_f": 2 + 0.2 * s1,
        "mu": mu,
        "mu_i": 0.1 + 0.01 * s1,
        "mu_a": 0.8 * mu,
        "alpha": 0.94 + 0.005 * s2,
        "beta": 0.7,
        "gamma": 0.5,
    }
    return Parameters(**{name: round(value, 10) for name, value in values.items()})


def variant(number: int) -> Variant:
    """The features of variant 1 to 50.

    >>> variant(27).standby, variant(27).crew
    ('hot', 'away')
    """
    if number not in range(1, 51):
        raise InputError(_("The variants are numbered from 1 to 50."))
    return _table()[number]


@cache
def _table() -> dict[int, Variant]:
    # A cold spare never fails, so how its failure would be found makes no difference.
    words: dict[str, Any] = {"yes": True, "no": False, "none": "overt"}
    with Path(__file__).with_name("variants.csv").open(encoding="utf-8", newline="") as file:
        return {
            int(row["variant"]): Variant(**{key: words.get(row[key], row[key]) for key in FEATURES})
            for row in csv.DictReader(file)
        }
