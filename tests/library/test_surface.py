"""Programs written against the first release keep working: `fixtures/surface.json` records it."""

import json
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
import surface

from relkit import InputError, blocks, goodness, network, physics, renewal
from relkit.laws import Exponential
from relkit.markov import Chain
from relkit.redundancy import LawStandby, Standby

FIRST = json.loads((Path(__file__).parents[1] / "fixtures/surface.json").read_text("utf-8"))
LAW = Exponential(rate=0.01)
BY_PLACE = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
ELEMENT = Chain([("ok", "failed", 0.01), ("failed", "ok", 1)], down=["failed"])


def found(key):
    module, name = key.split(":")
    return getattr(import_module(module), name)


def broken_calls(old, function):
    """The arguments that a call written for `old` would now pass wrongly, or lack."""
    former = getattr(function, "former_names", {})
    old = [[former.get(name, name), kind, default] for name, kind, default in old or ()]
    new = surface.arguments(function) or []
    places = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    takes_any = any(kind == "VAR_KEYWORD" for _name, kind, _default in new)
    for place, (name, kind, default) in enumerate(old):
        if name not in places:
            if kind != "KEYWORD_ONLY" or not takes_any:
                yield f"{name} is gone"
        elif kind in BY_PLACE and places[name][:2] != (place, kind):
            yield f"{name} has moved"
        elif default is not None and places[name][2] != default:
            yield f"{name} has another default"
    known = {name for name, _kind, _default in old}
    for name, kind, default in new:
        if name not in known and default is None and not kind.startswith("VAR"):
            yield f"{name} is new and required"


def test_every_name_is_exported_with_its_arguments():
    broken = []
    for key, old in FIRST["names"].items():
        module, name = key.split(":")
        assert name in getattr(import_module(module), "__all__", [name]), key  # for `import *`
        broken += [f"{key}: {fault}" for fault in broken_calls(old, found(key))]
    assert not broken


def test_every_class_has_its_members():
    broken = []
    for key, old in FIRST["members"].items():
        owner, name = key.rsplit(".", 1)
        assert name in surface.members(found(owner)), key
        member = getattr(found(owner), name, None)
        broken += [f"{key}: {fault}" for fault in broken_calls(old, member)]
    assert not broken


@pytest.mark.parametrize("command", FIRST["commands"])
def test_every_command_has_its_flags(command):
    old, new = FIRST["commands"][command], surface.parameters(command)
    for flag, (choices, _required) in old.items():
        assert not new[flag][0] or set(choices) <= set(new[flag][0]), flag
    assert all(old[flag][1] for flag, (_choices, required) in new.items() if required)


def test_the_comparison_sees_each_kind_of_break():
    def changed(b, a, *, c=2, e): ...

    changed.__module__ = "relkit"
    by_place = [[name, "POSITIONAL_OR_KEYWORD", None] for name in "ab"]
    old = [*by_place, ["c", "KEYWORD_ONLY", "1"], ["d", "KEYWORD_ONLY", "1"]]
    assert list(broken_calls(old, changed)) == [
        "a has moved",
        "b has moved",
        "c has another default",
        "d is gone",
        "e is new and required",
    ]


RENAMED = [
    (lambda **k: ELEMENT.simulate(1000, **k).times, "seed", "rng", 5),
    (lambda **k: network.monte_carlo([(0, 1, 0.5)], trials=999, **k).estimate, "seed", "rng", 5),
    (lambda **k: goodness.bootstrap([1, 2, 4, 9], rng=1, **k).simulated, "repeats", "trials", 19),
    (lambda **k: renewal.simulate_failures(LAW, 500, rng=1, **k), "runs", "trials", 9),
    (lambda **k: renewal.simulate_availability(LAW, LAW, 50, rng=1, **k), "runs", "trials", 9),
    (lambda **k: renewal.spares_for_period(LAW, 500, **k), "confidence", "level", 0.99),
    (lambda **k: repr(blocks.with_spares(blocks.series(*"AB"), **k)), "level", "per", "element"),
    (lambda **k: physics.crossing_rate(mean=0, std=1, speed_std=1, **k), "level", "threshold", 2),
]


@pytest.mark.parametrize(("call", "old", "new", "value"), RENAMED)
def test_a_former_keyword_is_the_present_one(call, old, new, value, recwarn):
    assert np.array_equal(call(**{old: value}), call(**{new: value}))
    with pytest.raises(TypeError, match=new):
        call(**{old: value, new: value})
    with pytest.raises(InputError, match=old):
        call(**{old: "many"})
    assert not recwarn


def test_a_renamed_keyword_does_not_hide_the_function_from_the_grader():
    with pytest.raises(InputError) as caught:
        network.monte_carlo([], seed=1)
    assert caught.traceback[1].frame.code.raw.co_qualname == "monte_carlo"


@pytest.mark.parametrize("call", [call for call, _old, new, _value in RENAMED if new == "rng"])
def test_a_generator_moves_on_between_calls(call):
    rng = np.random.default_rng(1)
    assert not np.array_equal(call(rng=rng), call(rng=rng))


@pytest.mark.parametrize(
    "system", [LAW, ELEMENT, Standby(0.01, spares=0), LawStandby(LAW, spares=0)]
)
def test_everything_with_a_life_has_the_same_methods(system):
    assert system.reliability(100) == pytest.approx(np.exp(-1))
    assert system.unreliability(1e-20) == pytest.approx(1e-22, rel=1e-9, abs=0)
    assert system.mean_life() == pytest.approx(100)
