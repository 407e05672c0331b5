"""Reading the tables that users save, and writing tables that spreadsheets open safely.

Every reader takes CSV, TXT or XLSX and the options `encoding`, `delimiter`, `decimal`,
`sheet` and `header_row`, which are needed only where a file can be read in two ways.
A column that is not read gets a note, or a question if it could change the result;
`ignore_column` names those that need neither.
"""

from relkit.tables.counts import Counts, read_counts
from relkit.tables.edges import read_edges
from relkit.tables.periods import read_log
from relkit.tables.roster import Student, read_roster
from relkit.tables.sample import Sample, read_lives, read_sample
from relkit.tables.source import RawTable, read_raw
from relkit.tables.write import write_csv, write_xlsx

__all__ = [
    "Counts",
    "RawTable",
    "Sample",
    "Student",
    "read_counts",
    "read_edges",
    "read_lives",
    "read_log",
    "read_raw",
    "read_roster",
    "read_sample",
    "write_csv",
    "write_xlsx",
]
