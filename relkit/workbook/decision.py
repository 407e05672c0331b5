"""Tasks whose answer ends in True or False."""

from typing import Any

import numpy as np

from relkit.workbook.numeric import Number
from relkit.workbook.scope import Scope


class Decision(Number):
    """The numbers that settle a decision, and then the decision itself. It needs `names`.

    >>> task = Decision("test", "Is it rejected?", lambda s: [0.07, False], names=("D", "rejected"))
    >>> task.shown(task.read([0.07, False]), None)
    'D = 0.07; rejected = False'
    """

    def shown(self, answer: Any, s: Scope) -> str:
        if np.shape(answer) == (len(self.names),) and answer[-1] in (0, 1):
            answer = [*answer[:-1], bool(answer[-1])]
        return super().shown(answer, s)

    def _how_far(self, values: np.ndarray, right: np.ndarray) -> str:
        is_reversed = {values[0], right[0]} == {0, 1}  # False is not "too small"
        return "" if is_reversed else super()._how_far(values, right)
