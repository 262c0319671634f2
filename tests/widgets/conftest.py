import pytest

from tests.support.shells import running_shell


@pytest.fixture
def shell(qapp):
    with running_shell() as running:
        yield running


@pytest.fixture(autouse=True)
def alike_on_every_run(monkeypatch):
    """Seeds are fixed, and a busy computer shows no progress window: offscreen, nothing gives the focus back."""
    monkeypatch.setattr("widgets.shell.loading.PATIENCE_SECONDS", float("inf"))
    monkeypatch.setattr("terminal.course.assignment.secrets.randbelow", lambda _: 6)
    monkeypatch.setattr("widgets.learn.drills_page.randrange", lambda *_: 3)
    monkeypatch.setattr("widgets.learn.entry.randbelow", lambda _: 3)
