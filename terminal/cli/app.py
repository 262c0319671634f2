"""The commands of `pace`. Each imports what it needs when it runs, so that all of them start quickly."""

import click

from terminal.cli.course import course
from terminal.cli.host import host
from terminal.cli.report import report
from terminal.cli.scenarios import check, list_bundled, run
from terminal.version import VERSION


@click.group(commands=[run, check, list_bundled, host, report, course])
@click.version_option(VERSION, message="pace %(version)s", help="Show the version.")
def app() -> None:
    """Run, check, host and report on trading floors without a window."""
