from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def sample():
    return (Path(__file__).parent / "format-1.toml").read_text("utf-8")
