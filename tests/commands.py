"""Running the `relkit` command in this process."""

from pathlib import Path

from click.testing import CliRunner

from relkit.cli import cli

ROOT = Path(__file__).parent.parent


def relkit(*args, status=0, **options):
    result = CliRunner().invoke(cli, [str(arg) for arg in args], catch_exceptions=False, **options)
    assert result.exit_code == status, result.output
    return result


def refusal(*args):
    """The one line that bad input earns."""
    result = relkit(*args, status=2)
    assert result.stdout == "" and len(result.stderr.splitlines()) == 1, result.output
    return result.stderr
