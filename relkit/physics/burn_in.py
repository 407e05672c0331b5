"""Running parts before use, so that the weak ones fail in the factory."""

import numpy as np

from relkit.arguments import positive
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law
from relkit.laws.base import checked_law
from relkit.laws.integrals import first_time, nodes_between


def burn_in_time(law: Law, target_hazard: float) -> float:
    """The first time at which the survivors' hazard is down to `target_hazard`.

    If the hazard never gets so low, the error gives its least value.

    >>> from relkit.laws import Exponential, Mixture
    >>> batch = Mixture([Exponential(rate=1e-3), Exponential(rate=1e-6)], [0.1, 0.9])
    >>> round(burn_in_time(batch, 2e-6))
    4713

    It is 0 if new parts meet the target, even when their hazard rises later.
    """
    law, target = checked_law("law", law), positive("target_hazard", target_hazard)
    knots = np.union1d(0.0, law._knots().clip(0))
    times = np.union1d(knots, nodes_between(knots[:-1], knots[1:])[0])
    hazards = law.hazard(times)
    met = np.flatnonzero(hazards <= target)
    if not met.size:
        message = _("Burn-in cannot bring the hazard down to {target}: its least value is {least}.")
        raise InputError(message.format(target=f"{target:g}", least=f"{hazards.min():.4g}"))
    if met[0] == 0:
        return 0.0
    after = met[:1]
    return float(first_time(lambda t: law.hazard(t) <= target, times[after - 1], times[after])[0])
