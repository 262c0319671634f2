"""A progress bar on standard error, for a person who is kept waiting."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic

from terminal.progress import Progress

_PATIENCE = 0.5  # seconds; quicker work shows nothing, and is spared loading Rich


@contextmanager
def showing(title: str) -> Iterator[Progress]:
    due = monotonic() + _PATIENCE if sys.stderr.isatty() else float("inf")
    show: Progress | None = None

    def report(done: float) -> None:
        nonlocal show
        if show is None and monotonic() > due:
            show = _bar(title, leaving)
        if show:
            show(done)

    with ExitStack() as leaving:
        yield report


def _bar(title: str, leaving: ExitStack) -> Progress:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress as Bar

    bar = leaving.enter_context(Bar(console=Console(stderr=True), transient=True))
    task = bar.add_task(escape(title), total=1)
    return lambda done: bar.update(task, completed=done)
