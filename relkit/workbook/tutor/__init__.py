"""What a student is told beyond the status. Nothing here changes a status or a mark."""

from relkit.workbook.tutor.tutor import Tutor

__all__ = ["Tutor"]
