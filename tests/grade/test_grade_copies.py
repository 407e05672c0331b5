"""Copies of a classmate's answers, among honest ones that are often alike."""

import random

import pytest

from relkit import course
from relkit.teacher.grade import flags
from relkit.teacher.grade.marking import Marking
from relkit.teacher.grade.rows import Row
from relkit.teacher.grade.shipped import shipped
from relkit.teacher.grade.source import read_source

LAB = course.load("redundancy", 1)
SHIPPED = sorted(shipped(LAB, "en").solved)[:13]
# Lab 1's short answers as students write them, the usual way first. Three more are long.
WAYS = [
    (
        "rate = 0.00065 + 0.00005 * lab.given.s1",
        "rate = 6.5e-4 + 5e-5 * lab.given.s1",
        "rate = 9e-4",
    ),
    ("t = 10 * 10 ** ((i - 1) / 5)", "t = np.logspace(1, 3.6, 14)", "t = 10 ** (1 + (i - 1) / 5)"),
    ("p1 = np.exp(-rate * t)", "p1 = np.e ** (-rate * t)", "p1 = np.exp(-t * rate)"),
    ("p2 = 1 - q**2", "p2 = 2 * p - p**2", "p2 = 1 - (1 - p) ** 2"),
    ("p3 = (1 + rate * t) * p", "p3 = p * (1 + rate * t)", "p3 = p + rate * t * p"),
    ("p4 = 1 - (a * q**2 + (1 - a) * q)", "p4 = p + a * q * p", "p4 = a * p2 + (1 - a) * p"),
    ("p5 = a * p3 + (1 - a) * p", "p5 = (1 + a * rate * t) * p", "p5 = p + a * rate * t * p"),
    ("q1 = 1 - p1(t, rate)", "q1 = 1.0 - p1(t, rate)", "q1 = -p1(t, rate) + 1"),
    ("w2 = q1 / q2", "w2 = np.divide(q1, q2)", "w2 = q1 / (1 - p2)"),
    ("ceiling = 1 / (1 - a)", "ceiling = (1 - a) ** -1", "ceiling = 1.0 / (1.0 - a)"),
]


def honest(number, rng):
    ways = [
        [SHIPPED[n], *(read_source(way).work for way in each[1:])] for n, each in enumerate(WAYS)
    ]
    short = [rng.choices(each, (6, 2, 1))[0] for each in ways]
    return short + [f"long-{task}-{number}" for task in range(3)]


def flagged(works):
    rows = [
        Row((name,), None, name, spec=LAB, notebook=True, marking=Marking(answers=" ".join(cells)))
        for name, cells in works.items()
    ]
    flags.compare(rows, [])
    return {row.student: row.flags["same-as-classmate"] for row in rows if row.flags}


@pytest.mark.parametrize("size", [2, 30, 300])
def test_honest_work_is_unflagged_and_near_copies_are_found(size):
    rng = random.Random(size)
    works = {f"s{number}": honest(number, rng) for number in range(size)}
    assert flagged(works) == {}
    works["blank"] = works["s0"][:-1]
    works["edited"] = ["own inputs", *works["s1"][1:5], "reworded", *works["s1"][6:]]
    assert flagged(works) == {"s0": "blank", "blank": "s0", "s1": "edited", "edited": "s1"}


def test_a_ring_of_copies_is_found():
    rng = random.Random(0)
    works = {f"s{number}": honest(number, rng) for number in range(30)}
    ring = {f"r{n}": [f"inputs-{n}", *SHIPPED[1:8], *"abcde"] for n in range(6)}
    assert set(flagged(works | ring)) == set(ring)


@pytest.mark.parametrize(
    "ann, bob",
    [
        (SHIPPED[:4], SHIPPED[:4]),
        ([*SHIPPED[:3], "usual"], [*SHIPPED[:3], "usual"]),
        ([*SHIPPED[:11], "a", "b"], [*SHIPPED[:11], "c", "d"]),
        (SHIPPED[:10], [*SHIPPED[:10], *"abc"]),
        ([*"abc", *"defghijklm"], [*"abc", *"nopqrstuvw"]),
    ],
)
def test_a_few_answers_or_the_usual_ones_prove_nothing(ann, bob):
    assert flagged({"Ann": ann, "Bob": bob}) == {}
