"""The tasks on system 6, the student's own, and on what it is worth."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from relkit.i18n import N_, _
from relkit.workbook import Formula, Mistake, Number, Scope, number, route

from . import answers, data
from .answers import PRICED, Function, life_rule, own_scheme, survival
from .schemes import SCHEMES, Scheme

_LIVES = (310.0, 520.0, 640.0, 1530.0)  # no two sums of them are equal
_SWITCH_STATES = list(itertools.product((True, False), repeat=2))
_ARGUMENTS = ("a", "b", "c", "d", "switch1", "switch2")
_REUSED = [names for n in (1, 2, 3) for names in itertools.combinations(("p1", "p3", "p5"), n)]


class OfScheme(Formula):
    """A function that describes the student's scheme."""

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        scheme = own_scheme(s)
        lines = [_("What is left in each case, where → is “and then”, and ‖ is “side by side”:")]
        for working in scheme.cases():
            states = (
                (_("switch {n} works") if n in working else _("switch {n} is faulty")).format(n=n)
                for n in scheme.switches
            )
            chains = filter(None, (" → ".join(c.reached(working)) for c in scheme.chains))
            lines.append(f"{', '.join(states)}: {' ‖ '.join(chains)}")
        return "\n".join(lines)


class LifeRule(OfScheme):
    """The life of one copy of the system. A wrong rule is shown a copy that it gets wrong."""

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        columns = self.probes(s)[0]
        lives = np.asarray(answer(*columns))
        if lives.shape != columns[0].shape:
            return _("Return one number: the life of the whole system.")
        row = np.argmin(self._agreeing(lives, expected(*columns)))
        copy = (f"{n}={column[row].item()}" for n, column in zip(_ARGUMENTS, columns, strict=True))
        message = _("For `{copy}` your rule gives {life} hours. Follow that copy on the drawing.")
        life = number(lives[row])
        return f"{message.format(copy=', '.join(copy), life=life)} {self.advice()}"


def copies() -> tuple[Any, ...]:
    """The arguments of a life rule: each order of the lives, in each case of the switches."""
    rows = [
        (*lives, *states) for states in _SWITCH_STATES for lives in itertools.permutations(_LIVES)
    ]
    return tuple(map(np.array, zip(*rows, strict=True)))


def life_formula(s: Scope) -> str:
    sums = [
        " + ".join(
            "·".join([each.name.lower(), *(f"switch{n}" for n in sorted(each.switches))])
            for each in chain.elements
        )
        for chain in own_scheme(s).chains
    ]
    rule = f"max({', '.join(sums)})" if len(sums) > 1 else sums[0]
    return _("{rule}, where a switch counts as 1 if it works and as 0 if not.").format(rule=rule)


def survival_formula(s: Scope) -> str:
    formula = own_scheme(s).formula
    note = _("{formula}, where (2λ) means that the function is taken at twice the rate.")
    return note.format(formula=formula) if "(2λ)" in formula else formula


def misread(
    hint: str, change: Callable[[Scheme], Scheme], solver: Callable[[Scheme], Function]
) -> Mistake:
    """The right answer for another scheme, where the change makes it another."""

    def compute(s: Scope) -> Function | None:
        other = change(own_scheme(s))
        return None if other == own_scheme(s) else solver(other)

    return Mistake(hint, compute)


ALL_HOT = N_("This would be right if every spare were hot. A cold one does not age while it waits.")
ONE_SWITCH = N_("This would be right for one switch. Your two can be faulty one at a time.")
EXAMPLE = N_("This describes two cold spares behind one switch. Your scheme is another one.")
ALPHA_SWAPPED = N_("α and 1 − α are swapped. α is the probability that the switch works.")
NO_SWITCH = N_("The switch is left out: your result does not depend on `alpha`.")
Q_FOR_P = N_("This is Q, the probability of failure. The task asks for P = 1 − Q.")

TASKS = [
    LifeRule(
        "life6",
        N_("The life of your system"),
        lambda s: life_rule(own_scheme(s)),
        probes=lambda s: [copies()],
        used_at=lambda s: (*_LIVES, True, True),
        hint=N_(
            "An element that cannot be reached gives nothing. The lives of elements that follow "
            "one another add; of those that run side by side, the longest counts."
        ),
        formula=life_formula,
        unit=N_("hours"),
        mistakes=[
            misread(ALL_HOT, Scheme.all_hot, life_rule),
            misread(
                N_("This would be right if every spare were cold. A hot one ages from the start."),
                Scheme.all_cold,
                life_rule,
            ),
            misread(ONE_SWITCH, Scheme.one_switch, life_rule),
            misread(EXAMPLE, lambda scheme: SCHEMES[0], life_rule),
            Mistake(
                N_("This would be right if no switch were ever faulty."),
                lambda s: lambda *args: life_rule(own_scheme(s))(*args[:4], True, True),
            ),
        ],
    ),
    OfScheme(
        "p6",
        N_("Your system's probability of survival"),
        lambda s: survival(own_scheme(s)),
        probes=data.probes,
        used_at=lambda s: (float(s.hours), s.failure_rate, s.alpha),
        probability=True,
        hint=N_(
            "Take the cases of the switches one by one; their probabilities must add up to 1. In "
            "each case, find the Q of every chain that is left, and multiply them."
        ),
        formula=survival_formula,
        accept=[route(partial(answers.survival_from, names)) for names in _REUSED],
        mistakes=[
            Mistake(Q_FOR_P, lambda s: lambda *args: 1 - survival(own_scheme(s))(*args)),
            misread(ALL_HOT, Scheme.all_hot, survival),
            misread(
                N_("This would be right if no element were weak. A weak one fails at the rate 2λ."),
                Scheme.none_weak,
                survival,
            ),
            misread(ONE_SWITCH, Scheme.one_switch, survival),
            misread(EXAMPLE, lambda scheme: SCHEMES[0], survival),
            Mistake(NO_SWITCH, lambda s: lambda t, rate, a: survival(own_scheme(s))(t, rate, 1)),
            Mistake(
                ALPHA_SWAPPED,
                lambda s: lambda t, rate, a: survival(own_scheme(s))(t, rate, 1 - a),
            ),
        ],
    ),
    Number(
        "costs",
        N_("The mean costs"),
        lambda s: answers.prices(s) + answers.risks(s, s.hours),
        names=tuple(f"cost{k}" for k in PRICED),
        hint=N_(
            "The price is paid for every element and switch, always. The loss is paid only on "
            "the share of missions that fail."
        ),
        formula=N_("cost = price + loss·Q, with Q at the end of the mission"),
        steps=lambda s: {
            f"{name}{k}": value
            for name, values in (("price", answers.prices(s)), ("risk", answers.risks(s, s.hours)))
            for k, value in zip(PRICED, values, strict=True)
        },
        mistakes=[
            Mistake(
                N_("The loss is weighed by P here. It is paid when the system fails."),
                lambda s: answers.prices(s) + s.loss - answers.risks(s, s.hours),
            ),
            Mistake(
                N_("These are the mean losses alone. The equipment has to be bought too."),
                lambda s: answers.risks(s, s.hours),
            ),
            Mistake(
                N_("The switches are not paid for."),
                lambda s: (
                    s["costs"] - s.switch_price * np.array([0, 1, len(own_scheme(s).switches)])
                ),
            ),
        ],
    ),
    Number(
        "decision",
        N_("Your advice"),
        lambda s: answers.decision(s["costs"]),
        names=("best", "saving"),
        hint=N_(
            "`best` is 1, 5 or 6. `saving` is the gap between the two lowest mean costs, so it "
            "is not negative."
        ),
        formula=N_("saving = the second lowest cost − the lowest cost"),
        mistakes=[
            Mistake(
                N_("This is the saving against the dearest system. Compare with the next best."),
                lambda s: np.array([s["decision"][0], np.ptp(s["costs"])]),
            )
        ],
    ),
]
