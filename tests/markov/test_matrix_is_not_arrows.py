import numpy as np
import pandas as pd
import pytest

from relkit import InputError
from relkit.markov import Chain, DiscreteChain

RATES = [[0, 2, 0], [5, 0, 1], [0, 5, 0]]
STEPS = [[0.9, 0.1, 0], [0.3, 0.6, 0.1], [0, 0.5, 0.5]]


@pytest.mark.parametrize("kind", [Chain, DiscreteChain])
@pytest.mark.parametrize("form", [list, np.array, np.transpose, pd.DataFrame, iter])
@pytest.mark.parametrize(
    "matrix",
    [
        RATES,
        STEPS,
        [[0.33, 0.33, 0.33]] * 3,
        [[-2, 2, 0], [5, -6, 1], [0, 0, 0]],
        [[-1, 1], [3, -3]],
        np.eye(4).tolist(),
    ],
)
def test_a_matrix_is_refused(kind, form, matrix):
    with pytest.raises(InputError, match="matrix"):
        kind(form(matrix))


@pytest.mark.parametrize("form", [list, np.array, iter])
@pytest.mark.parametrize("states", [(0, 1, 2), (1, 0.5, 0), (-1, 0, 1)])
def test_three_arrows_between_numbered_states_are_arrows(form, states):
    a, b, c = states
    chain = Chain(form([(a, b, 1), (b, c, 1), (c, a, 2)]), down=[c])
    assert chain.unavailability() == pytest.approx(0.2)
