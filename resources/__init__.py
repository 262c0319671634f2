"""Bundled scenarios, lessons, help, fonts and templates. Internal."""

from pathlib import Path


def path(*parts: str) -> Path:
    """Where a bundled file or folder is, in a checkout, a wheel or a frozen build."""
    return Path(__file__).parent.joinpath(*parts)
