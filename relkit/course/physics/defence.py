"""The defence of lab 10."""

from math import exp, hypot, log, sqrt

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope

TAILS = [(0.05, 1.645), (0.01, 2.326), (0.001, 3.09)]  # q and z with Φ(−z) = q


def safety_factor(draw: Draw, s: Scope) -> Problem:
    load, load_sd, strength_sd = draw.whole(100, 200, 10), draw.whole(15, 35), draw.whole(15, 35)
    (q, z), sd = draw.choice(TAILS), hypot(load_sd, strength_sd)
    return Problem(
        _(
            "A cable meets one normal load with the mean {load} kN and the standard deviation "
            "{load_sd} kN. Its strength is normal and independent of the load, with the standard "
            "deviation {strength_sd} kN whatever its mean. What safety factor makes the "
            "probability of breaking {q}? Φ(−{z}) = {q}."
        ),
        "σ = √({load_sd}² + {strength_sd}²) = {sd}; n = ({load} + {z}·{sd})/{load} = {answer}",
        1 + z * sd / load,
        {"load": load, "load_sd": load_sd, "strength_sd": strength_sd, "q": q, "z": z, "sd": sd},
        wrong=1 + z * (load_sd + strength_sd) / load,
        reveals=_("Adds standard deviations. It is the variances that add."),
    )


def geometric(draw: Draw, s: Scope) -> Problem:
    lifts, broken = draw.whole(50, 400, 10), draw.whole(20, 60)
    log_p = log(1 - broken / 100) / lifts
    return Problem(
        _(
            "Hooks of one known strength meet independent random loads, and do not weaken. Within "
            "{lifts} lifts, {broken}% of them break. Find the mean number of lifts to failure."
        ),
        "ln(1 − q) = ln({share})/{lifts} = {log_p}; 1/q = {answer}",
        1 / (1 - exp(log_p)),
        {"lifts": lifts, "broken": broken, "share": 1 - broken / 100, "log_p": log_p},
        wrong=100 * lifts / broken,
        reveals=_("Takes Q = Kq, as if a broken hook could break again."),
    )


def two_grades(draw: Draw, s: Scope) -> Problem:
    share, weak, strong = draw.whole(10, 40, 5), draw.number(0.01, 0.05), draw.number(1e-3, 4e-3)
    w = share / 100
    return Problem(
        _(
            "In a batch of bolts, {share}% are weak. A storm breaks a weak bolt with the "
            "probability {weak}, and any other with the probability {strong}. Storms are "
            "independent. One bolt is taken at random and left in place. Find its mean life in "
            "storms."
        ),
        "{w}/{weak} + (1 − {w})/{strong} = {answer}",
        w / weak + (1 - w) / strong,
        {"share": share, "weak": weak, "strong": strong, "w": w},
        wrong=1 / (w * weak + (1 - w) * strong),
        reveals=_("Averages q first, as if the bolt were drawn anew for every storm."),
    )


def margin_needed(draw: Draw, s: Scope) -> Problem:
    k, b, t = draw.number(6e-5, 1.5e-4), draw.number(3e-3, 7e-3), draw.whole(10_000, 40_000, 5000)
    q, z = draw.choice(TAILS)
    return Problem(
        _(
            "A pad wears by independent rising steps, with the mean speed k = {k} mm per hour and "
            "the diffusion b = {b} mm per √hour. Its wear is about normal. What margin, in mm, "
            "makes the probability of failure within {t} h equal to {q}? Φ(−{z}) = {q}."
        ),
        "D = kt + z·b√t = {mean} + {z}·{sd} = {answer}",
        k * t + z * b * sqrt(t),
        {"k": k, "b": b, "t": t, "q": q, "z": z, "mean": k * t, "sd": b * sqrt(t)},
        unit=_("mm"),
        wrong=k * t,
        reveals=_("Allows for the mean wear alone, so half the pads would fail."),
    )


def straight_paths(draw: Draw, s: Scope) -> Problem:
    k, v, margin = draw.number(1e-4, 4e-4), draw.number(0.12, 0.22), draw.whole(3, 9)
    q, z = draw.choice(TAILS)
    return Problem(
        _(
            "Each liner wears at its own constant speed. The speeds are normal, with the mean "
            "{k} mm per hour and the coefficient of variation {v}. The margin is {margin} mm. "
            "After how many hours has the share {q} of the liners failed? Φ(−{z}) = {q}."
        ),
        _("The fastest fail first: t = {margin}/({k}·(1 + {z}·{v})) = {answer}"),
        margin / (k * (1 + z * v)),
        {"k": k, "v": v, "margin": margin, "q": q, "z": z},
        unit=_("hours"),
        wrong=margin / k * (1 - z * v),
        reveals=_("Takes the life for normal. It is the speed that is normal."),
    )


def clean_batch(draw: Draw, s: Scope) -> Problem:
    w, weak, good, left = s.weak_share, s.weak_rate, s.good_rate, draw.number(0.1, 0.9)
    before, after = w / (1 - w), left / (100 - left)
    return Problem(
        _(
            "The share {w} of the boards are weak, and fail at {weak} per hour; the rest fail at "
            "{good} per hour. A customer now asks that only {left}% of the boards that survive "
            "burn-in be weak. How many hours of burn-in does that take?"
        ),
        _(
            "The ratio of weak to good falls as e^(−(λ₁ − λ₂)t): "
            "t = ln({before}/{after})/({weak} − {good}) = {answer}"
        ),
        log(before / after) / (weak - good),
        {"w": w, "weak": weak, "good": good, "left": left, "before": before, "after": after},
        unit=_("hours"),
        wrong=-log(left / 100) / weak,
        reveals=_("Takes the target as a share of the weak boards, not of all the survivors."),
    )


def stronger_tower(draw: Draw, s: Scope) -> Problem:
    a, m, sd, more = s.level, s.sway_mean, s.sway_sd, draw.whole(10, 60)
    power = ((a + more - m) ** 2 - (a - m) ** 2) / (2 * sd**2)
    return Problem(
        _(
            "The tower's deflection has the mean m = {m} mm and the standard deviation σ = {sd} "
            "mm, and damage comes at a = {a} mm. By Rice's formula the failure rate is "
            "proportional to the normal density at that level. A new design bears {more} mm "
            "more, and sways as before. By what factor does its failure rate fall?"
        ),
        "({new}² − {old}²)/(2·{sd}²) = {power}; e^({power}) = {answer}",
        exp(power),
        {"a": a, "m": m, "sd": sd, "more": more, "new": a + more - m, "old": a - m, "power": power},
        wrong=exp(((a + more) ** 2 - a**2) / (2 * sd**2)),
        reveals=_("Measures the level from zero, not from the mean deflection."),
    )


PROBLEMS = [
    ProblemKind(N_("The safety factor"), safety_factor),
    ProblemKind(N_("The geometric law turned round"), geometric),
    ProblemKind(N_("Bolts of two grades"), two_grades),
    ProblemKind(N_("The margin for wear"), margin_needed),
    ProblemKind(N_("Straight paths"), straight_paths),
    ProblemKind(N_("Burn-in to a customer's order"), clean_batch, own=True),
    ProblemKind(N_("A stronger tower"), stronger_tower, own=True),
]

QUESTIONS = [
    OpenQuestion(
        N_("Why can a part with a safety factor of 2 break? Name two ways to make that rarer."),
        N_(
            "The factor compares only the means, while the tails of load and strength overlap. "
            "Raise the mean strength, or cut the scatter of the strength or of the load."
        ),
    ),
    OpenQuestion(
        N_("When does the number of load cycles to failure follow a geometric law?"),
        N_(
            "When the loads are independent and alike, and the strength is known and does not "
            "change. Each cycle then has the same q, and the mean is 1/q."
        ),
    ),
    OpenQuestion(
        N_("For a bolt of unknown strength, why is the survival of K storms not (1 − q)^(K)?"),
        N_(
            "All the storms meet the same strength, so their outcomes are dependent. Raise to the "
            "power K for each strength, and average afterwards."
        ),
    ),
    OpenQuestion(
        N_("Why is the mean number of cycles to failure a poor basis for a warranty?"),
        N_(
            "The strongest parts rule the mean, which may even be infinite, while the weakest "
            "cause the claims. Use the number of cycles survived with a given probability."
        ),
    ),
    OpenQuestion(
        N_("Why do sudden failures have an exponential law, and why can it not describe wear?"),
        N_(
            "Rare, nearly independent peaks meet an unchanged strength, so the hazard is constant. "
            "Wear adds up: an old part is nearer its margin, and its hazard is higher."
        ),
    ),
    OpenQuestion(
        N_("No board improves with age. Why does a batch's hazard fall, and how far?"),
        N_(
            "The weak boards fail first, so their share among the survivors falls. The hazard "
            "tends to the good boards' rate, and never goes below it."
        ),
    ),
    OpenQuestion(
        N_("When does burn-in help, when is it useless, and when does it do harm?"),
        N_(
            "It helps while the hazard falls, as in a batch with a weak group. It changes nothing "
            "at a constant hazard, and uses up the life of parts that wear."
        ),
    ),
    OpenQuestion(
        N_("How would you choose among the DM, DN and alpha laws before any unit has failed?"),
        N_(
            "By the paths of wear. Random steps that only rise give DM; steps up and down give DN; "
            "straight paths, each with its own speed, give the alpha law."
        ),
    ),
    OpenQuestion(
        N_("With random steps of wear, how does a thicker pad change μ and ν, and why?"),
        N_(
            "μ = D/k grows in proportion to the margin, and ν = b/√(kD) falls. The mean wear grows "
            "as t but its scatter only as √t, so many steps even out."
        ),
    ),
]
