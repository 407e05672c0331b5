"""Grading a class: `batch` is the whole of it, and `verify` the same for one notebook.

intake -> notebook -> plan -> runner -> marking -> flags -> outputs. Only `worker`, `execute`,
`shell` and `picture` run in the submission's process; this file stays empty so that they load no
more.
"""

__all__: list[str] = []
