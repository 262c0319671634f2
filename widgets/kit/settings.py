"""What the user has chosen, kept between runs."""

from PySide6.QtCore import QSettings

from terminal.floor.places import settings_file


def settings() -> QSettings:
    """The user's settings file. Qt shares and caches it, so ask whenever it is needed."""
    return QSettings(str(settings_file()), QSettings.Format.IniFormat)
