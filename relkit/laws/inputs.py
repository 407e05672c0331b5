"""The checks of arguments, for `physics`."""

from relkit.arguments import between, counts, finite, finite_numbers, numbers, same_shape

__all__ = ["between", "counts", "finite", "finite_numbers", "numbers", "same_shape"]
