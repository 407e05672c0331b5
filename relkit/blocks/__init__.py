"""Reliability block diagrams, exact also when an element appears more than once."""

from relkit.blocks.diagram import Block, bridge, k_out_of_n, parallel, series, with_spares

__all__ = ["Block", "bridge", "k_out_of_n", "parallel", "series", "with_spares"]
