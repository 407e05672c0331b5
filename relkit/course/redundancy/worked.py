"""The parts of lab 1's solution that depend on the variant or on the ranges of the data."""

from relkit.i18n import _
from relkit.workbook import Scope, number
from relkit.workbook.content import conclusions_code

from . import answers, data
from .answers import own_scheme

_THREE = "p_three = p3(t, rate) + (rate * t) ** 2 / 2 * p1(t, rate)"
_Q, _Q_WEAK = "q = 1 - p1(t, rate)", "q_weak = 1 - p1(t, 2 * rate)"
_Q_PAIR = "q_pair = 1 - p3(t, rate)"
_BY_CASE = "return 1 - (alpha * q_works + (1 - alpha) * q_faulty)"
_P6 = (  # in the order of SCHEMES
    (_THREE, "return alpha * p_three + (1 - alpha) * p1(t, rate)"),
    (
        _THREE,
        "both = alpha**2 * p_three",
        "only_one = 2 * alpha * (1 - alpha) * p3(t, rate)",
        "neither = (1 - alpha) ** 2 * p1(t, rate)",
        "return both + only_one + neither",
    ),
    (
        _THREE,
        "both = alpha**2 * p_three",
        "only_first = alpha * (1 - alpha) * p3(t, rate)",
        "first_faulty = (1 - alpha) * p1(t, rate)",
        "return both + only_first + first_faulty",
    ),
    (
        _Q,
        "q_b = 1 - alpha * p1(t, rate)",
        "q_c = 1 - alpha * p1(t, 2 * rate)",
        "return 1 - q * q_b * q_c",
    ),
    (
        _Q,
        _Q_WEAK,
        "both = alpha**2 * q * q_weak * q",
        "only_first = alpha * (1 - alpha) * q * q_weak",
        "first_faulty = (1 - alpha) * q",
        "return 1 - (both + only_first + first_faulty)",
    ),
    ("q_ab = 1 - p5(t, rate, alpha)", "q_c = 1 - alpha * p1(t, 2 * rate)", "return 1 - q_ab * q_c"),
    (_Q, "q_works = q * (1 - p5(t, 2 * rate, alpha))", "q_faulty = q", _BY_CASE),
    (_Q, _Q_WEAK, _Q_PAIR, "q_works = q * q_weak * q_pair", "q_faulty = q", _BY_CASE),
    (_Q, _THREE, "q_works = q * (1 - p_three)", "q_faulty = q", _BY_CASE),
    (_Q, _Q_WEAK, _THREE, "q_works = (1 - p_three) * q_weak", "q_faulty = q * q_weak", _BY_CASE),
    (_Q, _Q_PAIR, "q_works = q_pair**2", "q_faulty = q**2", _BY_CASE),
    (_Q, _Q_WEAK, _Q_PAIR, "q_works = q_pair * q_weak**2", "q_faulty = q", _BY_CASE),
    (
        "q_ab = 1 - p5(t, rate, alpha)",
        "q_cd = 1 - p5(t, 2 * rate, alpha)",
        "return 1 - q_ab * q_cd",
    ),
)
_WINTER = 4000


def inputs(s: Scope) -> str:
    rate, alpha = data.RATE.written(" * lab.given.s1"), data.ALPHA.written(" * lab.given.s2")
    return f"rate = {rate}\nalpha = {alpha}"


def life6(s: Scope) -> str:
    scheme, lines = own_scheme(s), []
    for n in scheme.switches:
        lines.append(f"if not switch{n}:")
        lines += [f"    {e.name.lower()} = 0" for e in scheme.elements if n in e.switches]
    sums = [" + ".join(e.name.lower() for e in chain.elements) for chain in scheme.chains]
    lines.append(f"return max({', '.join(sums)})" if len(sums) > 1 else f"return {sums[0]}")
    return "\n    ".join(["def life6(a, b, c, d, switch1, switch2):", *lines])


def p6(s: Scope) -> str:
    return "\n    ".join(["def p6(t, rate, alpha):", *_P6[s.scheme]])


def price6(s: Scope) -> str:
    scheme = own_scheme(s)
    counts = {
        "g.element_price": len(scheme.elements) - scheme.weak_count,
        "g.weak_price": scheme.weak_count,
        "g.switch_price": len(scheme.switches),
    }
    parts = (price if n == 1 else f"{n} * {price}" for price, n in counts.items() if n)
    return f"price6 = {' + '.join(parts)}"


def conclusions(s: Scope) -> str:
    spares = _(
        "A cold spare is better than a hot one at every time, because it cannot fail while it "
        "waits. With a perfect switch it gains about twice as much on short missions, and it "
        "doubles the mean life, where a hot spare adds a half."
    )
    switch = _(
        "A real switch changes the mean life little, but it caps the gain of one spare at "
        "{ceiling}. On short missions the switch causes most failures, and hot and cold spares "
        "differ little."
    ).format(ceiling=number(s["ceiling"], 3))
    q5, q6 = 1 - answers.reliabilities(s, s.hours, (5, 6))
    advice = _(
        "On a mission of {hours} hours my own scheme fails with probability {q6}, and system 5 "
        "with {q5}. I advise system {best}: its mean cost is {cost}, which is {saving} below the "
        "next best."
    ).format(
        hours=number(s.hours),
        q6=number(q6, 3),
        q5=number(q5, 3),
        best=round(s["decision"][0]),
        cost=number(min(s["costs"]), 4),
        saving=number(s["decision"][1], 3),
    )
    best = round(answers.decision(answers.prices(s) + answers.risks(s, _WINTER))[0])
    winter = _(
        "For a whole winter system {best} has the lowest mean cost, but it fails with "
        "probability {q}. Such a mission calls for a better transmitter, or for repair."
    ).format(best=best, q=number(1 - answers.reliabilities(s, _WINTER, (best,))[0], 2))
    return conclusions_code(spares, switch, advice, winter)


WORKED = {each.__name__: each for each in (inputs, life6, p6, price6, conclusions)}
