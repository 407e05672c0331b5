import os

import matplotlib
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

from relkit import i18n

os.environ.pop("MPLBACKEND", None)  # or nbval's kernels would show no figures
matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--exhaustive", action="store_true", help="also draw every lab's figures for all 100 codes"
    )


@pytest.fixture(autouse=True)
def clean_state():
    yield
    plt.close("all")
    i18n.set_language("en")
