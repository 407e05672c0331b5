"""The data sets that come with the workbook."""

from pathlib import Path

from relkit.errors import InputError
from relkit.i18n import PACKAGE, _

__all__ = ["data_path"]

# A wheel holds the data inside the package; a checkout holds it beside the package.
FOLDER = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent / "data"


def data_path(name: str) -> Path:
    """The path of a shipped data set, such as 'ball_bearings.csv'.

    >>> data_path("ball_bearings.csv").read_text(encoding="utf-8").splitlines()[:2]
    ['time,failed', '17.88,1']
    """
    known = sorted(path.name for path in FOLDER.glob("*.csv"))
    if name not in known:
        message = _("There is no data set '{name}'. The data sets are: {known}.")
        raise InputError(message.format(name=name, known=", ".join(known)))
    return FOLDER / name
