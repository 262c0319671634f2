import pytest

from tests.learning import leave
from widgets.shell.shell import Shell


@pytest.fixture
def desk(qapp):
    shell = Shell()
    yield shell
    leave(shell)
