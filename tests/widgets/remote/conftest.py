import pytest

from tests.hosting import hosted
from tests.seats import Room
from widgets.shell.shell import Shell


@pytest.fixture
def shell(qapp):
    made = Shell()
    yield made
    made.close()


@pytest.fixture
def room(shell, tmp_path):
    with hosted(tmp_path) as host:
        yield Room(shell, host)
        shell.close()
