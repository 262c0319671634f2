import pytest

from tests.support.shells import running_shell


@pytest.fixture
def shell(qapp):
    with running_shell() as running:
        yield running
