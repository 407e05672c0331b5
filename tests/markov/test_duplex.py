import pytest

from relkit import InputError, duplex
from relkit.markov import Chain

# Code: states, unavailability, mean down time, mean up time, gain, textbook down time.
REFERENCE = {
    "example": (4, 2.51623737e-05, 0.49642681, 19728.438, 19.870939, 0.49820055),
    "01": (6, 1.10832178e-05, 2.400644, 216599.32, 104.72719, 1.7340304),
    "09": (6, 6.30402731e-06, 0.94035042, 149165.67, 99.142971, 0.95070573),
    "16": (6, 1.29414245e-04, 1.1627907, 8983.8658, 6.28952, 1.1627907),
    "27": (8, 9.39506871e-04, 2.4435234, 2598.4138, 0.86770775, 1.2378175),
    "32": (5, 1.61217947e-04, 0.80645161, 5001.4382, 8.0035914, 0.80645161),
    "41": (7, 4.68905448e-04, 1.7857143, 3806.4752, 3.2370218, 1.7857143),
    "56": (4, 3.38515210e-05, 1.1627907, 34348.57, 30.914759, 1.1627907),
    "61": (7, 1.55517294e-04, 2.8497504, 18321.482, 10.908295, 1.9460807),
    "00": (8, 3.89398327e-04, 3.2451532, 8330.5175, 3.3384838, 2.1918481),
}


@pytest.mark.parametrize("code", REFERENCE)
def test_reference_values(code):
    system = duplex.example() if code == "example" else duplex.system(*map(int, code))
    chain = system.chain()
    found = (
        len(chain.states),
        chain.unavailability(),
        chain.mean_down_time(),
        chain.mean_up_time(),
        system.gain(),
        duplex.textbook_down_time(chain),
    )
    assert found == pytest.approx(REFERENCE[code], rel=1e-7)


def test_the_printed_figures_of_the_example():
    chain = duplex.example().chain()
    down_time = duplex.textbook_down_time(chain)
    assert round(chain.availability(), 6) == 0.999975
    assert round(down_time, 3) == 0.498
    assert round(down_time * (1 / chain.unavailability() - 1)) == 19799


def test_endings_share_out_fifty_different_variants():
    numbers = [duplex.system(*divmod(ending, 10)).number for ending in range(100)]
    assert numbers == [50, *range(1, 51), *range(1, 50)]
    variants = {duplex.variant(number) for number in numbers}
    assert len(variants | {duplex.example().variant}) == 51


@pytest.mark.parametrize("ending", range(1, 51))
def test_a_chain_is_minimal_and_uses_the_parameters_it_lists(ending):
    system = duplex.system(*divmod(ending, 10))
    chain = system.chain()
    assert 4 <= len(chain.lumped().states) == len(chain.states) <= 8
    used = [
        name
        for name, value in vars(system.parameters).items()
        if (system.with_parameters(**{name: value / 2}).chain().rates != chain.rates).any()
    ]
    assert used == system.variant.parameter_names()


def test_a_switch_that_never_fails_is_the_perfect_one():
    system = duplex.example()
    perfect = duplex.System(duplex.Variant(switch="perfect"), system.parameters)
    assert system.with_parameters(alpha=1).gain() == pytest.approx(perfect.gain(), rel=1e-13)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: duplex.variant(51), "1 to 50"),
        (lambda: duplex.system(1, 10), "digits"),
        (lambda: duplex.Variant(standby="worm"), "Did you mean 'warm'"),
        (lambda: duplex.example().with_parameters(alpha=1.1), "alpha"),
        (lambda: duplex.example().with_parameters(mu=float("nan")), "mu"),
        (lambda: duplex.example().with_parameters(lambda0=1), "Did you mean 'lam0'"),
        (lambda: duplex.textbook_down_time(Chain([(0, 1, 1), (1, 0, 1)])), "never changes"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
