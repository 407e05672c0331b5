import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats
from solving import ENDINGS, SOME_CODES

from relkit import course, plans
from relkit.course.life_test import answers, data, views
from relkit.fitting import fit
from relkit.teacher import key
from relkit.workbook.sheet import Sheet

LAB, FIRST = course.load("life-test"), course.load("life-test", 1)


def test_published_lifetimes_mean_and_limit():
    u = np.array([0.647864, 0.112706, 0.31046])
    assert answers.lifetimes(u, 2000, 3.2) == pytest.approx(
        [2026.935, 1029.904, 1468.002], abs=2e-3
    )
    example = Sheet(LAB, "example").reference
    assert round(example["true_mean"][0]) == 1791
    assert round(answers.limit(), 5) == 0.09617
    assert example["replacement_rate"] == 2.5e-4


def test_published_moment_estimates():
    scale, shape = answers.by_moments(1810.23, 576.05 / 1810.23)
    assert shape == pytest.approx(3.478, abs=5e-4)
    assert scale == pytest.approx(2012, abs=1)
    scale, shape = answers.by_table(1810.23, 576.05 / 1810.23)
    assert (round(scale), shape) == (2012, 3.5)


@pytest.mark.parametrize(
    ("r", "total", "last", "mean"),
    [
        (150, 234143.9, 2180.503, 2288),
        (100, 134444.32, 1802.8151, 3147),
        (50, 54390.94, 1400.528, 5289),
        (20, 17383.91, 1048.184, 10303),
    ],
)
def test_published_exponential_means(r, total, last, mean):
    failures = [(total - last) / (r - 1)] * (r - 1) + [last]
    assert round(plans.total_time("NUr", 200, failures, last) / r) == mean
    sheet = Sheet(LAB, "example")
    sheet.check("lifetimes", failures + [9999] * (200 - r))
    assert round(sheet.own_scope()["exponential_mean"][data.STOPS.index(r)]) == mean


@pytest.mark.parametrize(
    ("b", "g", "v"),
    [(1.35, 0.9170, 0.7487), (2, 0.8862, 0.5227), (3.2, 0.8957, 0.3430), (4.8, 0.9160, 0.2377)],
)
def test_published_table(b, g, v):
    assert (answers.g(b), answers.variation(b)) == pytest.approx((g, v), abs=5e-5)


def test_the_printed_table_holds_every_students_shape_and_is_accepted():
    cells = [row.strip("| ").split(" | ") for row in views.shapes(None).splitlines()[2:]]
    table = np.array([[float(c.strip("*")) for c in row] for row in cells]).reshape(-1, 3)
    assert [3.2, 0.8957, 0.3430] in table.tolist()
    for code in ENDINGS:
        sheet = Sheet(LAB, code)
        mean, _variance, _deviation, v = sheet.reference["moments"]
        b, g, _v = table[abs(table[:, 2] - round(v, 4)).argmin()]
        assert table[:, 0].min() < b < table[:, 0].max()
        assert sheet.check("moment_estimates", [mean / g, b]).status == "correct", code


def test_data_are_pinned():
    given = Sheet(LAB, "0457").given
    assert (given["scale"], given["shape"]) == (1300, 2.85)
    assert given["uniforms"][[0, 1, -1]].tolist() == [0.320515, 0.487738, 0.242382]


def test_key_agrees_with_scipy_and_the_library():
    entry = key.entry(LAB, "0457")
    given, keyed = entry["given"], entry["answers"]
    law = stats.weibull_min(given["shape"], scale=given["scale"])
    t = law.ppf(given["uniforms"])
    assert (keyed["mean"], keyed["variance"]) == pytest.approx((t.mean(), stats.tvar(t)))
    matched = stats.weibull_min(keyed["moment_shape"], scale=keyed["moment_scale"])
    assert matched.stats() == pytest.approx((keyed["mean"], keyed["variance"]))
    assert keyed["kolmogorov_d"] == pytest.approx(stats.kstest(t, law.cdf).statistic)
    for index, r in enumerate((150, 100, 50, 20)):
        sample = plans.censor(t, r)
        found = {"scale": keyed["mle_scale"][index], "shape": keyed["mle_shape"][index]}
        assert found == pytest.approx(fit(*sample).parameters)
        mean = fit(*sample, law="exponential").law.mean()
        assert keyed["exponential_mean"][index] == pytest.approx(mean)
        fitted = stats.weibull_min(found["shape"], scale=found["scale"])
        times = sample[0]
        ln_l = fitted.logpdf(times[:r]).sum() + (200 - r) * fitted.logsf(times[-1])
        assert keyed["mle_log_likelihood"][index] == pytest.approx(ln_l)
    assert keyed["log_likelihood"] == pytest.approx(keyed["mle_log_likelihood"][0])


def test_about_one_student_in_twenty_rejects():
    assert 1 <= sum(Sheet(FIRST, code).reference["rejected"] for code in ENDINGS) <= 10


def test_the_other_inverse_function_is_correct_to_the_end():
    sheet = Sheet(LAB, "27")
    s = sheet.reference
    t = s.scale * (-np.log(s.uniforms)) ** (1 / s.shape)
    assert sheet.check("lifetimes", t).status == "correct"
    assert sheet.check("moments", answers.moments(t)).status == "correct"
    means = [fit(*plans.censor(t, r)).law.mean() for r in data.STOPS]
    assert sheet.check("weibull_mean", means).status == "correct"


def test_a_function_that_stops_on_other_data_is_told_to_use_its_arguments():
    sheet = Sheet(LAB, "27")
    t = np.sort(sheet.reference["lifetimes"])
    verdict = sheet.check("censored", lambda times, r: np.minimum(np.sort(times), t[r - 1] + 0 * t))
    assert verdict.status == "wrong" and "must work for any arguments" in verdict.message


def test_dropping_the_survivors_costs_once():
    sheet = Sheet(LAB, "27")
    t = np.sort(sheet.reference["lifetimes"])
    assert "survivors" in sheet.check("censored", lambda times, r: sorted(times)[:r]).message
    assert sheet.check("exponential_mean", [t[:r].mean() for r in data.STOPS]).status == "carried"
    means = [fit(t[:r]).law.mean() for r in data.STOPS]
    assert sheet.check("weibull_mean", means).status == "carried"


def test_a_typed_decision_or_one_side_of_the_steps_is_refused():
    def top(t, a, b):
        return abs(answers.gaps(np.sort(t), a, b)[0]).max()

    def decided_by(rule):
        return lambda t, a, b: (d := answers.distance(t, a, b), 1.36 / len(t) ** 0.5, rule(d))

    rules = (lambda d: False, lambda d: True, lambda d: d > 1.36, lambda d: d > 0.096)
    for code in SOME_CODES:
        sheet = Sheet(LAB, code)
        for rule in rules:
            assert sheet.check("kolmogorov_test", decided_by(rule)).status == "wrong", code
        assert sheet.check("kolmogorov_d", top).status == "wrong", code


@pytest.mark.parametrize(("shape", "r"), [(2.25, 20), (3.15, 100), (2.7, 150)])
def test_the_repeated_tests_agree_with_fitting_each_by_itself(shape, r):
    errors = answers.repeated_errors(shape, r)
    for index in range(0, answers.REPEATS, 97):
        lives = 1700 * answers.unit_lives()[index] ** (1 / shape)
        means = [fit(*plans.censor(lives, r), law=n).law.mean() for n in ("exponential", "weibull")]
        assert errors[:, index] == pytest.approx(abs(means / lives.mean() - 1), abs=1e-6)


def test_the_choice_of_r_is_the_students_own_and_the_model_conclusion_holds():
    chosen, shares = set(), []
    for code in ["example", *ENDINGS]:
        s = Sheet(LAB, code).reference
        r, risk, duration, _mean = s["chosen_stop"]
        assert risk <= s.accepted_risk < answers.risk(s.shape, int(r) - 10) and r < 100
        assert answers.risk(s.shape, 20) > 0.5
        chosen.add(r)
        shares.append(duration / s["lifetimes"].max())
    assert len(chosen) >= 4 and max(shares) < 0.56


def test_a_wrong_r_is_told_on_which_side_it_is():
    sheet = Sheet(LAB, "27")
    r, *rest = sheet.reference["chosen_stop"]
    for shift, words in ((-10, "higher than"), (10, "shorter test"), (3, "from the table")):
        assert words in sheet.check("chosen_stop", [r + shift, *rest]).message


def test_the_summary_begins_with_the_complete_test():
    s = Sheet(LAB, "27").reference
    table = views.summary(s)
    assert table["r"].tolist() == [200, 150, 100, 50, 20]
    first = table.iloc[0]
    assert (first["t(r), hours"], first["τ"]) == (s["lifetimes"].max(), 1)
    assert (first["a"], first["b"]) == (s.scale, s.shape)
    assert [first["a*"], first["b*"]] == pytest.approx(s["moment_estimates"], rel=1e-3)


def test_the_sample_table_adds_up_to_the_variance_and_nearly_reaches_d():
    s = Sheet(LAB, "27").reference
    table = views.sample_table(s)
    assert table["(t − t̄)²"].sum() / 199 == pytest.approx(s["moments"][1], rel=1e-5)
    assert -1e-4 < answers.own_distance(s) - table["|F* − F|"].max() < 1 / 200 + 1e-4


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
def test_the_explorer_cannot_be_slid_to_the_students_answers():
    import matplotlib.pyplot as plt

    for code in ("00", "27", "99"):
        s = Sheet(LAB, code).reference
        legend = views.explore(s, 100, s.shape).get_legend().get_texts()
        shown = " ".join(text.get_text() for text in legend).split()
        own = s["true_mean"][0], s["exponential_mean"][1], s["weibull_mean"][1]
        assert sum(word.isdigit() for word in shown) == 3
        assert not {f"{value:.0f}" for value in own} & set(shown)
    plt.close("all")


def test_the_first_editions_equation_may_use_the_notebooks_n():
    def equation(b, x, r):
        powers = [x[k] ** b for k in range(200)]
        return 1 / b + np.log(x[:r]).mean() - np.dot(powers, np.log(x)) / sum(powers)

    assert Sheet(FIRST, "4086").check("equation", equation).status == "correct"


@pytest.mark.parametrize("gap", [lambda i, n, F: i / n - F, lambda i, n, F: F - (i - 1) / n])
def test_a_signed_gap_on_one_side_is_named(gap):
    def distance(t, a, b):
        F = stats.weibull_min.cdf(np.sort(t), b, scale=a)
        return gap(np.arange(1, len(t) + 1), len(t), F).max()

    assert "Only one side" in Sheet(LAB, "3186").check("kolmogorov_d", distance).message


@pytest.mark.parametrize(
    ("x", "y", "status"),
    [(1, 100, "correct"), (100, 1, "correct"), (100, 100, "correct"), (1, 10, "wrong")],
)
def test_either_axis_of_the_figure_may_be_in_per_cent(x, y, status):
    sheet, figure = Sheet(LAB, "3186"), Figure()
    tau, *errors = sheet.reference["trade_off"]
    ax = figure.add_subplot(xlabel="τ", ylabel="δ", yscale="log")
    for delta in errors:
        ax.plot(x * tau, y * delta, label="a law")
    ax.legend()
    assert sheet.check("error_figure", figure).status == status


def always_rejects(times, a, b):
    return answers.distance(times, a, b), 1.36 / len(times) ** 0.5, True


def test_a_wrong_decision_is_not_called_too_large():
    message = Sheet(LAB, "example").check("kolmogorov_test", always_rejects).message
    assert "`rejected`" in message and "too large" not in message


def test_a_hint_shows_both_decisions_as_true_or_false():
    sheet = Sheet(LAB, "example")
    sheet.check("kolmogorov_test", always_rejects)
    task, s = LAB.task("kolmogorov_test"), sheet.reference
    hint = task.locate(sheet.attempts[task.name], s[task.name], s)
    assert "rejected = False`, and your" in hint and hint.endswith("rejected = True`.")
