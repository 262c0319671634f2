import pytest

from tests.support.hosting import hosted
from tests.support.seats import Room


@pytest.fixture
def room(shell, tmp_path):
    with hosted(tmp_path) as host:
        yield Room(shell, host)
        shell.close()
