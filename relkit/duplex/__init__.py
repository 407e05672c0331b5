"""A repairable system of two elements, in 50 variants.

>>> round(example().gain(), 2)
19.87
"""

from relkit.duplex.model import System, example, system, textbook_down_time
from relkit.duplex.variants import Parameters, Variant, variant

__all__ = ["Parameters", "System", "Variant", "example", "system", "textbook_down_time", "variant"]
