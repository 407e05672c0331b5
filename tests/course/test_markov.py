"""Lab 2: its published values, and the judging of state graphs."""

import json
import random
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from solving import ENDINGS, run_cells

from relkit import course, duplex, i18n
from relkit.course.markov import worked
from relkit.course.markov.diagnosis import FEATURE_NAMES, first_fault
from relkit.course.markov.graph_task import varied
from relkit.duplex.variants import SYMBOLS
from relkit.markov import Chain, birth_death, symbol
from relkit.teacher import key, lesson, notebooks
from relkit.workbook import Lab
from relkit.workbook.sheet import Sheet

LAB = course.load("markov")
CODES = ["example", *(f"{number:02}" for number in range(1, 51))]
FIRST = course.load("markov", 1)


def system_of(code):
    return duplex.example() if code == "example" else duplex.system(*map(int, code))


def verdict(code, chain):
    return Sheet(LAB, code).check("graph", chain)


def disguised(chain, seed, split=False):
    """Renamed and shuffled; split, each state has two copies that share arrows unevenly."""
    rng, arrows = random.Random(seed), []
    names = dict(zip(chain.states, rng.sample(range(100), len(chain.states)), strict=True))
    for source, target, rate in chain.arrows:
        for copy in "ab" if split else "a":
            share = rng.uniform(0.2, 0.8) if split else 1
            arrows.append((f"{names[source]}{copy}", f"{names[target]}a", share * rate))
            if split:
                arrows.append((f"{names[source]}{copy}", f"{names[target]}b", (1 - share) * rate))
    rng.shuffle(arrows)
    return Chain(arrows, [f"{names[s]}{c}" for s in chain.down for c in ("ab" if split else "a")])


def printed_graph():
    lam0, lam_s, mu, alpha = 0.001, 0.0005, 2, 0.95
    failures = [("000", "100", alpha * lam0), ("000", "101", (1 - alpha) * lam0)]
    failures += [("000", "010", lam_s), ("100", "110", lam0), ("010", "110", lam0)]
    repairs = [("100", "000"), ("010", "000"), ("101", "000"), ("110", "100"), ("110", "010")]
    return Chain(failures + [(a, b, mu) for a, b in repairs], down=["101", "110"])


def worked_through(chain, given):
    """The later answers as the library finds them for this graph."""
    normalised = chain.matrix
    normalised[-1] = 1
    values = [chain.matrix, normalised, chain.stationary(), chain.availability()]
    values += [chain.unavailability(), chain.failure_frequency(), chain.mean_down_time()]
    values += [chain.mean_up_time(), given["lam0"] / given["mu"] / chain.unavailability()]
    return dict(zip([task.name for task in FIRST.tasks[2:11]], values, strict=True))


def statuses(code, chain, spec=LAB):
    sheet = Sheet(spec, code)
    sheet.check("graph", chain)
    later = {"equations": lambda p: chain.matrix @ p} | worked_through(chain, sheet.given)
    return {sheet.check(name, later[name]).status for name in spec.by_name if name in later}


@pytest.mark.parametrize(
    "code, variant, expected",
    [
        ("example", 0, (2.51623737e-05, 0.49642681, 19728.438, 19.870939, 0.49820055)),
        ("КН-21/0427", 27, (9.39506871e-04, 2.4435234, 2598.4138, 0.86770775, 1.2378175)),
        ("61", 11, (1.55517294e-04, 2.8497504, 18321.482, 10.908295, 1.9460807)),
        ("100", 50, (3.89398327e-04, 3.2451532, 8330.5175, 3.3384838, 2.1918481)),
    ],
)
def test_the_key(code, variant, expected):
    entry = key.entry(LAB, code)
    names = "unavailability", "mean_down_time", "mean_up_time", "gain", "textbook_down_time"
    assert entry["given"]["variant"] == variant
    assert [entry["answers"][name] for name in names] == pytest.approx(expected, rel=1e-7)


def test_one_codes_data():
    given = Sheet(LAB, "0457").given
    assert {name: given[name] for name in given["names"]} == {
        "lam0": 0.0009,
        "mu": 0.92,
        "mu_a": 0.736,
        "alpha": 0.975,
        "gamma": 0.5,
    }


@pytest.mark.parametrize("code", CODES)
def test_the_assignment_shows_the_symbols_of_the_graph_and_no_others(code):
    s = Sheet(LAB, code).reference
    rules, table = LAB.assignment(s).split("\n\n")[1:]
    arrows = " ".join(
        rate.source({v: f"<{k}>" for k, v in SYMBOLS.items()}) for *__, rate in s["graph"].arrows
    )
    for name, letter in SYMBOLS.items():
        typeset = f"${symbol(letter, 1).latex}$"
        assert (typeset in rules) == (typeset in table) == (f"<{name}>" in arrows), name


def test_the_printed_five_state_graph_and_figures_are_accepted():
    assert "would leave 4" in verdict("example", printed_graph()).message
    assert statuses("example", printed_graph()) == {"correct"}
    sheet = Sheet(LAB, "example")
    for name, printed in ("mean_down_time", 0.498), ("mean_up_time", 19799):
        result = sheet.check(name, printed)
        assert result.status == "correct" and "textbook" in result.message


@pytest.mark.parametrize("code", CODES)
def test_renamed_reordered_and_split_graphs_are_accepted(code):
    for split in False, True:
        chain = disguised(system_of(code).chain(), code, split)
        assert verdict(code, chain).status == "correct"
    assert statuses(code, chain) == {"correct"}


@pytest.mark.parametrize("code", [*CODES, "59", "89", "99"])
def test_one_changed_feature_is_refused_and_named(code):
    system, sheet = system_of(code), Sheet(LAB, code)
    for feature, variant in system.variant.neighbours():
        result = sheet.check("graph", disguised(replace(system, variant=variant).chain(), code))
        assert result.status == "wrong" and FEATURE_NAMES[feature] in result.message, variant


@pytest.mark.parametrize("code", CODES[::3])
def test_the_state_with_a_wrong_rate_is_named(code):
    chain, sheet = system_of(code).chain(), Sheet(LAB, code)
    for i, (source, target, rate) in enumerate(chain.arrows):
        arrows = [*chain.arrows[:i], (source, target, 1.13 * rate), *chain.arrows[i + 1 :]]
        message = sheet.check("graph", Chain(arrows[:: (-1) ** i], chain.down)).message
        assert f"is '{source}'. Check the rate of the arrow to '{target}'. Reread rule" in message


def edited(code, drop=None, add=(), down=None):
    chain = system_of(code).chain()
    arrows = [arrow for arrow in chain.arrows if arrow[:2] != drop]
    return Chain([*arrows, *add], chain.down if down is None else down)


@pytest.mark.parametrize(
    "code, edit, phrases",
    [
        (
            "06",
            {"drop": ("both failed", "one failed")},
            ["No arrow leaves the state 'both failed'"],
        ),
        ("06", {"add": [("lost", "one failed", 1)]}, ["'lost' cannot be reached"]),
        (
            "06",
            {"add": [("one failed", "x", 1), ("x", "y", 1), ("y", "x", 1)]},
            ["From 'x', 'y' there is no way back"],
        ),
        ("06", {"add": [("one failed", "switch failed", 0)]}, ["is zero"]),
        ("06", {"down": []}, ["`down`"]),
        ("06", {"down": ["both failed"]}, ["up or down in the state 'switch failed'"]),
        (
            "06",
            {
                "drop": ("one failed", "both failed"),
                "add": [("one failed", "both failed", 0.00065)],
            },
            ["is 'one failed'", "rule 5 (False trips)."],
        ),
        (
            "06",
            {"add": [("switch failed", "both failed", 0.000325)]},
            ["is 'switch failed'", "to 'both failed' should lead elsewhere", "(Stops)"],
        ),
        (
            "06",
            {"drop": ("both failed", "one failed"), "add": [("both failed", "both sound", 0.86)]},
            ["is 'both failed'", "(Repair)"],
        ),
        (
            "03",
            {"drop": ("hidden until inspection", "both failed")},
            ["is 'hidden until inspection'", "is missing", "(No spare left)"],
        ),
        (
            "27",
            {"add": [("one failed, crew away", "both sound", 0.92)]},
            ["is 'one failed, crew away'", "(Crew)"],
        ),
        (
            "09",
            {"drop": ("both failed, time in hand", "one failed")},
            ["is 'both failed, time in hand'", "is missing", "(Repair)"],
        ),
        (
            "06",
            {"add": [("both failed", "one failed", 0.1), ("one failed", "both sound", 0.1)]},
            ["is 'one failed'"],
        ),
    ],
)
def test_other_faults_name_the_state_and_the_rule(code, edit, phrases):
    result = verdict(code, edited(code, **edit))
    assert result.status == "wrong"
    assert [phrase for phrase in phrases if phrase not in result.message] == [], result.message


def test_later_tasks_are_carried_from_a_real_attempt_only():
    system = system_of("27")
    on_site = replace(system, variant=replace(system.variant, crew="on_site"))
    # The crew changes how long outages last, but hardly how often they come.
    assert statuses("27", disguised(on_site.chain(), 1)) == {"carried", "correct"}
    assert statuses("27", birth_death([0.001, 0.001], [1, 1])) == {"carried"}
    assert statuses("27", birth_death([0.001, 0.001], [1, 1]), FIRST) == {"wrong"}
    assert statuses("27", birth_death([0.001], [1])) == {"wrong"}
    assert statuses("27", edited("27", add=[("lost", "one failed", 1)])) & {"carried"} == set()


def test_the_solutions_own_code_is_carried_through_a_wrong_graph():
    cells = notebooks.code_sources(lesson.render(LAB, "example", solved=True))
    sheet = run_cells([cell.replace("2 * g.mu", "g.mu / 9") for cell in cells], views=True)[0]
    assert sheet.verdict("graph").status == "wrong"
    changed = (
        "equations",
        "matrix",
        "probabilities",
        "unavailability",
        "mean_down_time",
        "large_changes",
    )
    assert {sheet.verdict(name).status for name in changed} == {"carried"}
    assert sheet.score == LAB.max_score - LAB.points("graph")


def test_zero_sensitivities_are_not_carried_from_a_graph_of_bare_numbers():
    for chain in printed_graph(), birth_death([0.001] * 3, [1] * 3):
        sheet = Sheet(LAB, "example")
        sheet.check("graph", chain)
        assert sheet.check("relative_sensitivities", np.zeros(4)).status == "wrong"


def in_numbers(chain):
    return Chain([(a, b, float(rate)) for a, b, rate in chain.arrows], chain.down)


@pytest.mark.parametrize("code", CODES[::5])
def test_a_right_graph_in_numbers_is_warned_at_once(code):
    chain = system_of(code).chain()
    assert verdict(code, chain).message == ""
    (a, b, rate), *others = chain.arrows
    for typed in in_numbers(chain), Chain([(a, b, symbol("x", rate)), *others], chain.down):
        result = verdict(code, typed)
        assert result.status == "correct" and "symbols" in result.message


def test_the_sliders_keep_the_students_states():
    system = system_of("27")
    arrows = [(a.upper(), b.upper(), rate) for a, b, rate in reversed(system.chain().arrows)]
    own = Chain(arrows, [state.upper() for state in system.chain().down])
    expected = system.with_parameters(mu=3).chain().unavailability()
    for chain, states in (own, own.states), (in_numbers(own), system.chain().states):
        sheet = Sheet(LAB, "27")
        sheet.check("graph", chain)
        (moved,) = varied(sheet.own_scope(), [{"mu": 3}])
        assert moved.states == states
        assert moved.unavailability() == pytest.approx(expected, rel=1e-12)


def test_a_missing_repair_is_looked_for_where_the_system_is_trapped():
    message = verdict("27", edited("27", drop=("one failed", "both sound"))).message
    assert "From 'one failed', 'both failed' there is no way back" in message


def test_a_wrong_availability_costs_once():
    sheet = Sheet(LAB, "27")
    assert sheet.check("availability", 0.5).status == "wrong"
    assert sheet.check("mean_up_time", 0.5 / sheet.reference["frequency"]).status == "carried"


def test_remarks_on_numbers():
    sheet = Sheet(FIRST, "27")
    s = sheet.reference
    assert "Do not round" in sheet.check("probabilities", s["probabilities"].round(4)).message
    assert "1/f" in sheet.check("mean_up_time", 1 / s["frequency"]).message
    assert sheet.check("mean_up_time", s["mean_up_time"]).message == ""
    assert "one repair job" in sheet.check("mean_down_time", 1 / s.mu).message
    assert "one element" in sheet.check("mean_up_time", 1 / s.lam0).message
    assert "`[7, 0]`" in sheet.check("normalised", s["matrix"]).message
    assert "`return`" in sheet.check("graph", None).message


def test_a_failure_rate_left_off_the_diagonal_is_seen():
    sheet = Sheet(LAB, "example")
    matrix = sheet.reference["matrix"].copy()
    matrix[1, 1] = -2
    assert "column of state 1" in sheet.check("matrix", matrix).message


def test_formulas_and_odd_names_survive_the_log():
    sheet = Sheet(LAB, "example")
    rate = (1 - symbol("α", 0.9)) / symbol("T_r", 2)
    sheet.check("graph", Chain([(1, "1", rate), ("1", (0, 1), 2), ((0, 1), 1, 3)], down=[(0, 1)]))
    assert [r.formula for *__, r in sheet.answers["graph"].arrows] == ["(1 - α)/Tr", "2", "3"]
    damaged = json.loads(json.dumps(sheet.log[0]).replace("T_r", "$x"))
    assert sheet.replay(damaged).status == "wrong"
    assert "graph" not in sheet.answers


def test_the_worked_solution_spells_out_the_graph():
    source = worked.graph(Sheet(LAB, "00").reference)
    lines = source.splitlines()
    arrows = [i for i, line in enumerate(lines) if line.lstrip().startswith('("')]
    assert len(arrows) == 17
    assert all(lines[i - 1].lstrip().startswith("#") for i in arrows)
    assert '("both sound", "switch failed", g.gamma * (1 - g.alpha) * g.lam0),' in source
    assert "duplex" not in source


def test_a_first_try_is_told_about_its_first_state():
    message = verdict("00", birth_death([0.00065], [0.5])).message
    assert "is '0'" in message and "(Switch)" in message and "(Repair)" not in message


def test_one_state_for_two_situations_is_told_so():
    merged = [(a, b.replace("switch", "both"), r) for a, b, r in system_of("13").chain().arrows]
    arrows = [arrow for arrow in merged if arrow[0] not in ("switch failed", "both failed")]
    chain = Chain([*arrows, ("both failed", "both sound", 0.68)], ["both failed"])
    message = verdict("13", chain).message
    assert "from 'both sound' and from 'one failed' both lead to 'both failed'" in message


@pytest.mark.parametrize(
    "code, edit, second, third",
    [
        (
            "03",
            {"drop": ("hidden until inspection", "one failed")},
            ["'hidden until inspection'", "An inspection finds"],
            "Add an arrow from 'hidden until inspection' to 'one failed' with the rate `g.mu_i`.",
        ),
        (
            "06",
            {"drop": ("one failed", "both failed"), "add": [("one failed", "both failed", 6.5e-4)]},
            ["'one failed'", "by mistake"],
            "The whole rate from 'one failed' to 'both failed' should be `g.lam0 + g.lam_t`.",
        ),
        (
            "06",
            {"drop": ("both failed", "one failed")},
            ["'both failed'", "The one job in progress ends"],
            "Add an arrow from 'both failed' to 'one failed' with the rate `g.mu`.",
        ),
        (
            "06",
            {"add": [("switch failed", "both failed", 0.000325)]},
            ["'switch failed'", "Only these events"],
            "Remove the arrow from 'switch failed' to 'both failed'.",
        ),
        ("06", {"down": ["both failed"]}, ["'switch failed'"], "Add 'switch failed' to `down`."),
    ],
)
def test_the_hints_name_the_event_and_then_the_arrow(code, edit, second, third):
    lab = Lab(LAB, code)
    lab.check("graph", edited(code, **edit))
    hints = [lab.hint("graph").message for _step in range(3)]
    assert all(phrase in hints[1] for phrase in second) and "g." not in hints[1], hints[1]
    assert hints[2] == third


def mended(chain, fault, new_state):
    """The graph after doing what the third hint says."""
    gone = fault.extra, *fault.drawn
    arrows = [(a, b, rate) for a, b, rate in chain.arrows if a != fault.state or b not in gone]
    down = set(chain.down)
    if fault.lacking:
        target = new_state if fault.target is None else fault.target
        arrows.append((fault.state, target, sum(event.rate for event in fault.lacking)))
        down |= {new_state} if fault.lacking[0].target.down else set()
    elif fault.extra is None:
        down ^= {fault.state}
    arrows.sort(key=lambda arrow: arrow[0] != chain.start)
    return Chain(arrows, down & {state for arrow in arrows for state in arrow[:2]})


@pytest.mark.parametrize("code", CODES[1::4])
def test_following_the_third_hint_leads_from_three_states_to_the_right_graph(code):
    system = system_of(code)
    lam0, mu = system.parameters.lam0, system.parameters.mu
    chain = birth_death([2 * lam0, lam0], [mu, 2 * mu])
    for step in range(20):
        if fault := first_fault(chain, system):
            chain = mended(chain, fault, f"new {step}")
    assert verdict(code, chain).status == "correct"


def by_hand(slip=(0, 0, 0)):
    """The example's equations, with something added to one coefficient."""
    row, column, added = slip

    def derivatives(p):
        dp = [
            2 * p[1] + 2 * p[2] - 0.0015 * p[0],
            0.00145 * p[0] + 4 * p[3] - 2.001 * p[1],
            0.00005 * p[0] - 2 * p[2],
        ]
        dp[row] += added * p[column]
        return dp

    return derivatives


@pytest.mark.parametrize(
    "answer, reply",
    [
        (by_hand((1, 3, -4)), "`dp1` has no term with `p[3]`"),
        (by_hand((2, 1, 1)), "no arrow leads from 1 to 2"),
        (by_hand((2, 2, 4)), "In `dp2`, the term with `p[2]` has the wrong sign"),
        (by_hand((1, 1, 0.001)), "In `dp1`, check the coefficient of `p[1]`"),
        (lambda p: [0, 0, 0], "`dp0` does not depend on `p`"),
        (lambda p: by_hand()(p * p), "a rate times one probability"),
        (lambda p: by_hand()(p)[:2], "Return a list"),
        (lambda p: 0.5, "Return a list"),
        (lambda p: [*by_hand()(p), p[0]], "`dp3` depends on `p[0]`"),
        (lambda p: [p[9]] * 3, "IndexError"),
    ],
)
def test_a_slip_in_the_equations_is_placed(answer, reply):
    lab = Lab(LAB, "example")
    result = lab.check("equations", answer)
    assert result.status == "wrong" and reply in result.message
    assert all(lab.hint("equations").message for _step in range(3))
    assert lab.check("equations", by_hand()).status == "correct"


def test_equations_are_carried_from_a_graph_with_more_states():
    chain = birth_death([0.001] * 5, [1] * 5)
    sheet = Sheet(LAB, "example")
    sheet.check("graph", chain)
    assert sheet.check("equations", lambda p: (chain.matrix @ p)[:3]).status == "carried"


def test_the_sensitivity_to_a_probability_is_to_its_complement():
    """The example's U by hand, from its four balance equations."""

    def unavailability(lam0=0.001, lam_s=0.0005, mu=2, stuck=0.05):
        one, switch = ((1 - stuck) * lam0 + lam_s) / mu, stuck * lam0 / mu
        both = one * lam0 / (2 * mu)
        return (switch + both) / (1 + one + switch + both)

    raised = {"lam0": 0.00101, "lam_s": 0.000505, "mu": 2.02, "stuck": 0.0505}
    expected = [100 * (unavailability(**{n: x}) / unavailability() - 1) for n, x in raised.items()]
    s = Sheet(LAB, "example").reference
    assert s["relative_sensitivities"] == pytest.approx(expected)
    assert s["large_changes"][-1].points()[-1] == pytest.approx([10, unavailability(stuck=0.5)])


@pytest.mark.parametrize("name", ["alpha", "g.alpha", "α", " Alpha ", "1 − α", symbol("α", 0.95)])
def test_a_parameter_may_be_named_in_any_way(name):
    assert Sheet(FIRST, "example").check("key_parameter", name).status == "correct"
    assert Sheet(LAB, "example").check("first_to_improve", [name, 0.993]).status == "correct"


def test_a_decision_needs_its_number():
    sheet = Sheet(LAB, "example")
    for answer in "alpha", ["alpha", 1], ["alpha", -0.993], ["lam_s", 0.005], ["lam0", 1.012]:
        assert sheet.check("first_to_improve", answer).status == "wrong", answer


@pytest.mark.parametrize("code", CODES[::10])
def test_the_whole_cycle_is_not_the_up_time(code):
    sheet = Sheet(LAB, code)
    result = sheet.check("mean_up_time", 1 / sheet.reference["frequency"])
    assert result.status == "wrong" and "1/f" in result.message
    assert sheet.check("mean_up_time", round(sheet.reference["mean_up_time"])).status == "correct"


@pytest.mark.parametrize("code", CODES)
def test_the_rules_speak_of_hidden_failures_only_where_there_are_some(code):
    s = Sheet(LAB, code).reference
    has_some = any("hidden" in state for state in s["graph"].states)
    assert ("whether known or not" in LAB.assignment(s)) == has_some


def test_the_tables_follow_the_students_graph():
    sheet = Sheet(LAB, "example")
    sheet.check("graph", Chain([("<b>", "x|y", 2 * symbol("λ", 0.5)), ("x|y", "<b>", 3)], ["x|y"]))
    states, arrows = LAB.views["tables"].draw(sheet.own_scope())[1::2]
    assert states.to_numpy().tolist() == [[0, "<b>", "System up"], [1, "x|y", "System down"]]
    assert arrows.to_numpy().tolist() == [[0, 1, "2λ", 1], [1, 0, "3", 3]]


def test_another_variants_graph_earns_less_than_half():
    assert LAB.points("graph") > LAB.max_score / 2
    cells = notebooks.code_sources(lesson.render(LAB, "22", solved=True))
    sheet = run_cells([cell.replace('CODE = "22"', 'CODE = "10"') for cell in cells])[0]
    assert [name for name, v in sheet.verdicts.items() if v.status == "wrong"] == ["graph"]


def test_the_failure_rate_or_the_repair_rate_leads_as_the_lesson_says():
    for code in ENDINGS:
        s = Sheet(LAB, code).reference
        assert s.names[abs(s["relative_sensitivities"]).argmax()] in ("lam0", "mu"), code


@pytest.mark.parametrize("spec, states", [(FIRST, 3), (LAB, 2)])
def test_after_too_small_a_graph_the_replies_say_to_mend_it(spec, states):
    chain = birth_death([0.002, 0.001][: states - 1], [0.5, 0.5][: states - 1])
    sheet = Sheet(spec, "90")
    sheet.check("graph", chain)
    for name, answer in worked_through(chain, sheet.given).items():
        if name in spec.by_name:
            result = sheet.check(name, answer)
            assert result.status == "wrong" and "Your state graph" in result.message, name


@pytest.mark.parametrize("lang", ["en", "uk", "ru"])
@pytest.mark.parametrize("code", ["example", "00", "99"])
def test_the_legend_of_the_probabilities_is_whole(code, lang):
    with i18n.language(lang, LAB.folder):
        ax = LAB.views["probabilities"].draw(Sheet(LAB, code).reference)
    ax.figure.draw_without_rendering()
    assert ax.figure.bbox.count_contains(ax.get_legend().get_window_extent().corners()) == 4
    plt.close(ax.figure)
