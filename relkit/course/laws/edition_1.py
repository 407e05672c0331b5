"""The first edition of lab 6: the same tasks and questions, at one mark each."""

from dataclasses import replace

from . import tasks

LAB = replace(tasks.LAB, edition=1, marks=None)
