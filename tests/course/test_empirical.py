from collections import Counter
from functools import cache
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats
from solving import ENDINGS, run_cells

from relkit import course, goodness
from relkit.course.empirical import answers, data, design, edition_1, service, views, worked
from relkit.fitting import fit, kaplan_meier
from relkit.laws import DN, Exponential, Lognormal, Normal, Weibull
from relkit.teacher import lesson, notebooks
from relkit.workbook.sheet import Sheet

pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")

LAB, FIRST = course.load("empirical"), course.load("empirical", 1)


@cache
def reference(code):
    return Sheet(LAB, code).reference


def test_data_are_pinned():
    given = Sheet(LAB, "0457").given
    assert len(given["times"]) == 157
    pin = [
        given["times"][0],
        given["times"].max(),
        given["field_times"][-1],
        given["field_failed"].sum(),
    ]
    assert pin == [1893.7, 3321.9, 2161.8, 31]


def test_every_ending_has_sensible_data_and_most_support_the_hidden_law():
    hidden, found, claims_rejected = Counter(), 0, 0
    for s in map(reference, ENDINGS):
        assert 100 <= len(s.times) <= 200 and s.times.min() > 0
        assert np.abs(s.times[:, None] - answers.edges(s)[1:-1]).min() > 0.009
        assert s["chi_square"][1] >= 1
        assert set(answers.worth_testing(s.times)) < set(data.CANDIDATES)
        name = data.hidden_law(s.code).name
        hidden[name] += 1
        found += name in answers.truly_supported(s.times)
        claims_rejected += s["design_test"][1]
    assert min(hidden[name] for name in data.CANDIDATES) >= 10
    assert found >= 80 and 25 <= claims_rejected <= 75


@pytest.mark.parametrize("code", ["example", "00", "06", "99"])
def test_answers_agree_with_scipy_and_the_library(code):
    s = reference(code)
    law, table = answers.candidate_law(s), goodness.histogram(s.times)
    test = goodness.pearson(s.times, law, fitted=len(law.parameters))
    assert s["hazard"] == pytest.approx(np.array([table.reliability, table.hazard]))
    assert s["chi_square"] == pytest.approx([test.statistic, test.freedom, int(test.rejected)])
    peers = [peer(s.times, law.cdf).statistic for peer in (stats.kstest, stats.cramervonmises)]
    assert s["gaps"](law.cdf(np.sort(s.times))) == pytest.approx(peers)
    assert s["design_test"][0] == pytest.approx(stats.kstest(s.times, s["design_law"]).statistic)
    ages, failed = service.by_age(s["service_log"])
    last_of_ties = np.diff(ages, append=np.inf) > 0
    curve = kaplan_meier(ages, failed).at(ages[last_of_ties]).estimate
    assert s["survival_curve"](failed)[last_of_ties] == pytest.approx(curve)


# The hazards, read from the stories. The example's come last.
SHOCK_HAZARDS = [
    lambda t, r, a: np.where(t < a, r, 0),
    lambda t, r, a: np.where(t < a, 0, r),
    lambda t, r, a: np.where(t < a, r, 2 * r),
    lambda t, r, a: np.where(t < a, 3 * r, r),
    lambda t, r, a: np.where((a < t) & (t < 2 * a), r, 0),
    lambda t, r, a: np.interp(t, [0, a], [r, 0]),
]
WEAR_HAZARDS = [
    lambda t, w, b: np.interp(t, [b, 11 * b], [0, 10 * w]),
    lambda t, w, b: np.interp(t, [0, b], [0, w]),
    lambda t, w, b: np.interp(t, [0, b, 11 * b], [0, w, 21 * w]),
    lambda t, w, b: w * np.where(t < b, t, t - b) / b,
    lambda t, w, b: np.interp(t, [b, 11 * b], [w, 11 * w]),
    lambda t, w, b: w * t / b,
]


def first_events(hazard, end, count, rng):
    """Lewis and Shedler's thinning, which needs the hazard alone, and no area under it."""
    top = 1.01 * hazard(np.linspace(0, end, 999)).max()
    owners = np.repeat(np.arange(count), rng.poisson(top * end, count))
    times = rng.uniform(0, end, len(owners))
    kept, lives = rng.uniform(0, top, len(owners)) < hazard(times), np.full(count, np.inf)
    np.minimum.at(lives, owners[kept], times[kept])
    return lives


def test_every_claim_of_the_designers_agrees_with_a_simulation():
    rng, count = np.random.default_rng(4), 10_000
    for s in map(reference, ["example", *ENDINGS]):
        i, j = (-1, -1) if s.code.is_example else (s.code.s1 % 5, s.code.s2 % 5)
        ages = answers.design_ages(s)
        hazards = (
            lambda t, s=s, i=i: SHOCK_HAZARDS[i](t, s.r, s.a),
            lambda t, s=s, j=j: WEAR_HAZARDS[j](t, s.w, s.b),
        )
        lives = np.minimum(*(first_events(hazard, ages[-1], count, rng) for hazard in hazards))
        shares, simulated = s["design_law"](ages), np.mean(lives[:, None] <= ages, axis=0)
        assert np.all(abs(simulated - shares) <= 4.5 * np.sqrt(shares * (1 - shares) / count))


# Shifts on one day, read from the stories.
DAILY_SHIFTS = [
    lambda day, first, last, event: 1 if day < 200 else 2,
    lambda day, first, last, event: 0 if 180 <= day < 220 else 1,
    lambda day, first, last, event: 1 if day - first < 60 else 2,
    lambda day, first, last, event: 1 if first < 200 else 2,
    lambda day, first, last, event: event == "working" or day < last - 7,
    lambda day, first, last, event: 11 if day == first else 1,
]
STOPS, OWN_FAULT = {"board", "fan", "surge"}, {"board", "drift", "fan"}
OF_THE_BOARD = {"board", "drift", "surge"}
FAILURES = [
    *(STOPS, OWN_FAULT, OWN_FAULT & OF_THE_BOARD, STOPS & OWN_FAULT, OF_THE_BOARD),
    STOPS | OWN_FAULT,
]


def test_every_log_agrees_with_a_run_day_by_day():
    for s in map(reference, ["example", *ENDINGS]):
        clock, criterion = service.rules(s.code)
        shifts = DAILY_SHIFTS[[*service.CLOCKS, service.EXAMPLE_CLOCK].index(clock)]
        failures = FAILURES[[*service.CRITERIA, service.EXAMPLE_CRITERION].index(criterion)]
        ages = [s.shift * sum(shifts(day, *row) for day in range(*row[:2])) for row in s.log]
        assert s["service_log"].tolist() == [ages, [row[2] in failures for row in s.log]]
        assert min(ages) > 0 and {row[2] for row in s.log} == set(service.EVENTS)


def test_the_naive_curve_is_far_below_and_kaplan_meier_is_near_the_hidden_law():
    errors = []
    for s in map(reference, ["example", *ENDINGS]):
        ages, failed = service.by_age(s["service_log"])
        estimate, naive = s["survival_curve"](failed), 1 - np.cumsum(failed) / failed.sum()
        assert failed.sum() >= 12 and np.max(estimate - naive) > 0.3
        errors.append(estimate[50] - data.hidden_law(s.code).sf(ages[50]))
    assert abs(np.mean(errors)) < 0.02


def test_no_two_variants_share_both_models_and_none_has_the_examples():
    codes = [reference(code).code for code in ["example", *ENDINGS]]
    models = [(design.causes(code), service.rules(code)) for code in codes]
    assert len(set(models)) == len(codes)
    for kind in zip(*models, strict=True):
        assert sorted(Counter(kind).values()) == [1] + [4] * 25


def test_another_variants_model_is_refused_on_the_same_numbers():
    for code in ENDINGS[::33]:
        sheet, s = Sheet(LAB, code), Sheet(LAB, code).reference
        for other in ["example", *ENDINGS]:
            s.code = reference(other).code
            if design.causes(s.code) != design.causes(sheet.code):
                assert sheet.check("design_law", lambda t, s=s: design.cdf(s, t)).status == "wrong"
            if service.rules(s.code) != service.rules(sheet.code):
                assert sheet.check("service_log", service.records(s)).status == "wrong"


@pytest.mark.parametrize("side", [lambda F, i: i / len(F) - F, lambda F, i: F - (i - 1) / len(F)])
@pytest.mark.parametrize("size", [abs, np.positive])
def test_a_one_sided_distance_never_passes(side, size):
    def gaps(F):
        return size(side(F, np.arange(1, len(F) + 1))).max(), answers.gaps(F)[1]

    for code in ["6429", *ENDINGS[::9]]:
        verdict = Sheet(LAB, code).check("gaps", gaps)
        assert verdict.status == "wrong" and "one side" in verdict.message


@pytest.mark.parametrize(
    "law", [Exponential(1), Normal(9, 1), Weibull(1, 2), Lognormal(0, 0.5), DN(1, 0.5), DN(1, 2)]
)
def test_the_limits_for_a_fitted_law_reject_one_true_law_in_twenty(law):
    rng, rejected = np.random.default_rng(2), []
    for n in range(100, 200):
        for times in np.sort(law.sample(10 * n, rng).reshape(10, n)):
            fitted = fit(times, law=law.name).law
            rejected.append(answers.gaps(fitted.cdf(times)) > answers.fitted_limits(fitted, n))
    assert np.mean(rejected, axis=0) == pytest.approx(0.05, abs=0.021)  # three standard errors


def test_the_choice_agrees_with_all_three_tests():
    sheet = Sheet(LAB, "6429")  # Pearson's test passes four laws; the others reject Weibull's
    times, (_laws, ratios) = sheet.reference.times, answers.choices(sheet.reference)
    for test in ("kolmogorov", "omega-squared"):
        assert goodness.bootstrap(times, "weibull", test=test, repeats=199, rng=1).rejected
    verdicts = {name: sheet.check("final_choice", [name, ratios[name]]) for name in ratios}
    assert [name for name, v in verdicts.items() if v.status == "correct"] == ["normal"]
    assert "rejects this law" in verdicts["weibull"].message


def test_a_name_without_its_number_tells_nothing():
    sheet = Sheet(LAB, "example")
    verdicts = [sheet.check("final_choice", [name, 99]) for name in data.CANDIDATES]
    assert len({(verdict.status, verdict.message) for verdict in verdicts}) == 1
    for name in ("lognormal", "dn"):
        row = views.comparison(sheet.reference)[0].set_index("In Python").loc[f'"{name}"']
        ratio = max(row[x] / row[f"Limit of {x}"] for x in ("χ²", "D", "Nω²"))
        assert sheet.check("final_choice", [name.upper(), ratio]).status == "correct"


@pytest.mark.parametrize(
    ("name", "fitted", "status"),
    [("weibull", 2, "correct"), ("lognormal", 2, "correct"), ("exponential", 1, "carried")],
)
def test_the_students_own_candidate_is_tested(name, fitted, status):
    sheet = Sheet(LAB, "example")
    times = sheet.reference.times
    test = goodness.pearson(times, fit(times, law=name).law, fitted=fitted)
    assert (sheet.check("candidate", name).status == "correct") == (status == "correct")
    answer = [test.statistic, test.freedom, test.rejected]
    assert sheet.check("chi_square", answer).status == status


def test_the_lesson_fits_a_candidate_however_it_is_typed():
    sources = notebooks.code_sources(lesson.render(LAB, solved=True))
    typed = [source.replace('candidate = "dn"', 'candidate = "DN "') for source in sources]
    assert typed != sources and run_cells(typed)[0].score == LAB.max_score


def test_the_hints_for_a_candidate_read_the_hazard_bars():
    task, flat, rising = LAB.task("candidate"), reference("30"), reference("example")
    assert "1.0, 2.4, 2.7" in task.locate(None, "dn", rising)
    assert "`exponential`" in task.demonstrate(None, "dn", rising, flat)


def test_another_grouping_costs_once():
    sheet = Sheet(LAB, "example")
    s = sheet.reference
    assert sheet.check("merged_groups", list(range(11))).status == "wrong"
    unmerged = stats.chisquare(s["counts"], s["expected_counts"]).statistic
    assert sheet.check("chi_square", [unmerged, 8, False]).status == "carried"


def test_a_law_chosen_by_a_wrong_distance_costs_once():
    sheet = Sheet(LAB, "6429")
    assert sheet.check("gaps", lambda F: answers.gaps(F) / 10).status == "wrong"
    ratio = answers.choices(sheet.own_scope())[1]["weibull"]
    assert sheet.check("final_choice", ["weibull", ratio]).status == "carried"


def test_a_wrong_model_is_told_where():
    sheet = Sheet(LAB, "27")
    s = sheet.reference
    verdict = sheet.check("design_law", lambda t: design.cdf(s, min(t, s.b)))
    assert f"{1.3 * s.b:.0f} hours" in verdict.message
    table = s["service_log"].copy()
    table[0, 17] += 1
    assert (
        f"`ages` is that of the record `{s.log[17]}`" in sheet.check("service_log", table).message
    )


@pytest.mark.parametrize("code", ["6429", "06", "example"])
def test_the_tick_labels_of_the_papers_keep_apart(code):
    figure = views.papers(reference(code))
    figure.draw_without_rendering()
    for ax in figure.axes:
        low, high = ax.get_xlim()
        labels = [x for x in ax.get_xticklabels() if low <= x.get_position()[0] <= high]
        boxes = [label.get_window_extent() for label in labels]
        assert len(boxes) >= 2 and all(a.x1 + 3 < b.x0 for a, b in pairwise(boxes))
    plt.close(figure)


def test_bearings_rating_life():
    # From the published fit, a = 81.87 and b = 2.102, and the mean 72.22.
    laws = stats.weibull_min(2.102, scale=81.87), stats.expon(scale=72.22)
    distances = [stats.kstest(data.bearing_lives(), law.cdf).statistic for law in laws]
    expected = [*distances, laws[0].ppf(0.092)]
    assert reference("example")["bearing_rating"] == pytest.approx(expected, rel=1e-3)
    expected = [law.ppf(0.1) for law in laws]
    assert Sheet(FIRST, "example").reference["bearings"] == pytest.approx(expected, rel=1e-3)


def test_the_first_edition_chooses_by_pearson_and_the_spread():
    sheet = Sheet(FIRST, "01")  # exponential data
    assert sheet.check("law", "lognormal").status == "wrong"  # it passes, but its v is above 1.7
    assert isinstance(edition_1.truth(sheet.own_scope()), str)
    assert sheet.check("law", "exponential").status == "correct"


def test_the_first_edition_carries_a_law_chosen_by_a_wrong_chi_square():
    sheet = Sheet(FIRST, "ІС-31/115")  # the Weibull law is just rejected
    assert sheet.check("law", "weibull").status == "wrong"
    statistic, freedom = sheet.reference["pearson"]
    assert sheet.check("pearson", [statistic, freedom + 2]).status == "wrong"
    assert sheet.check("law", "weibull").status == "carried"


@pytest.mark.parametrize("aligns", [("center", "center"), ("center", "edge"), ("edge", "center")])
def test_bars_centred_on_their_edges_are_named_in_either_panel(aligns):
    s, (figure, sides) = reference("3186"), plt.subplots(1, 2)
    for ax, heights, align in zip(sides, (s["density"], s["hazard"][1]), aligns, strict=True):
        ax.bar(answers.edges(s)[:-1], heights, s["intervals"][1], align=align)
        ax.set(xlabel="t", ylabel="per hour")
    assert 'align="edge"' in Sheet(LAB, "3186").check("bars_figure", figure).message
    plt.close(figure)


def told(code):
    """The verdict on the right choice, the sample conclusions, and the key's laws that pass."""
    s = reference(code)
    verdict = Sheet(LAB, code).check("final_choice", s["final_choice"])
    assert verdict.status == "correct"
    conclusions = " ".join(worked.conclusions(s).split())
    return verdict.message, conclusions, LAB.key_extras(s)["laws_that_pass"]


@pytest.mark.parametrize("code", ["09", "13", "27", "29", "49", "66", "78", "80", "84", "93"])
def test_where_no_law_passes_nothing_says_that_one_does(code):
    message, conclusions, passed = told(code)
    assert message.startswith("No law passes") and message in conclusions
    assert passed == [] and "laws that pass" not in conclusions


def test_a_law_that_passes_gets_a_warning_only_if_its_spread_is_far_off():
    message, conclusions, passed = told("42")  # exponential data; the lognormal v is twice theirs
    assert passed == ["lognormal"] and "its v is far" in message and message in conclusions
    message, conclusions, passed = told("example")
    assert message == "" and {"lognormal", "dn"} <= set(passed) and "laws that pass" in conclusions


def test_three_tests_reject_the_true_law_in_about_one_sample_in_ten():
    ratios = (answers.choices(s)[1][data.hidden_law(s.code).name] for s in map(reference, ENDINGS))
    assert sum(ratio > 1 for ratio in ratios) == 12
