"""Markov chains of systems that fail and are repaired."""

from relkit.markov.chain import Chain, birth_death
from relkit.markov.discrete import DiscreteChain
from relkit.markov.formulas import Rate, symbol
from relkit.markov.simulation import History

__all__ = ["Chain", "DiscreteChain", "History", "Rate", "birth_death", "symbol"]
