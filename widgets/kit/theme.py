"""The colours and fonts in force, which the user may change while windows are open."""

from functools import cache
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication

import resources
from widgets.kit.palettes import DARK, PALETTES, Colour, Tone
from widgets.kit.settings import settings
from widgets.kit.stylesheet import MONO, SANS, stylesheet

Face = Literal["body", "strong", "small", "badge", "mono", "mono-small"]
TEXT_SIZES = range(11, 21)  # pixels
USUAL_TEXT_SIZE = 13

_FACES: dict[Face, tuple[str, int, QFont.Weight]] = {
    "body": (SANS, 0, QFont.Weight.Medium),
    "strong": (SANS, 0, QFont.Weight.Bold),
    "small": (SANS, -1, QFont.Weight.Medium),
    "badge": (SANS, -2, QFont.Weight.Bold),
    "mono": (MONO, 0, QFont.Weight.Normal),
    "mono-small": (MONO, -2, QFont.Weight.Normal),
}
_Role = QPalette.ColorRole
_ROLES: dict[QPalette.ColorRole, Colour] = {
    _Role.Window: "window", _Role.WindowText: "text", _Role.Base: "panel", _Role.AlternateBase: "raised",
    _Role.Text: "text", _Role.Button: "raised", _Role.ButtonText: "text", _Role.PlaceholderText: "muted",
    _Role.Highlight: "accent", _Role.HighlightedText: "on_accent", _Role.ToolTipBase: "raised",
    _Role.ToolTipText: "text", _Role.Link: "accent", _Role.LinkVisited: "accent", _Role.Accent: "accent",
    _Role.Mid: "border", _Role.Dark: "border", _Role.Light: "raised",
}  # fmt: skip


def unshaped(font: QFont) -> QFont:
    """Figures need no kerning or ligatures, and looking for them doubles the time that a layout takes."""
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font


class Theme(QObject):
    """Widgets that paint themselves ask it at each paint, and connect `changed` if they keep a size."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        for file in sorted(resources.path("fonts").glob("*.?tf")):
            QFontDatabase.addApplicationFont(str(file))
        saved = settings()
        self.palette = PALETTES.get(str(saved.value("theme/name")), DARK)
        sizes = {str(size): size for size in TEXT_SIZES}
        self.text_size = sizes.get(str(saved.value("theme/text_size")), USUAL_TEXT_SIZE)
        self._own_text_size: int | None = None  # while it is overridden
        self._colours: dict[str, QColor] = {}
        self._fonts: dict[Face, QFont] = {}
        QApplication.setStyle("Fusion")
        self._apply()

    def colour(self, name: Colour) -> QColor:
        if name not in self._colours:
            self._colours[name] = QColor(getattr(self.palette, name))
        return self._colours[name]

    def tint(self, tone: Tone) -> QColor:
        key = f"tint {tone}"
        if key not in self._colours:
            self._colours[key] = QColor(self.palette.tint(tone))
        return self._colours[key]

    def faint(self, name: Colour, alpha: int) -> QColor:
        """See-through, with `alpha` out of 255."""
        colour = QColor(self.colour(name))
        colour.setAlpha(alpha)
        return colour

    def font(self, face: Face = "body") -> QFont:
        if face not in self._fonts:
            family, step, weight = _FACES[face]
            font = self._fonts[face] = QFont(family)
            font.setPixelSize(self.text_size + step)
            font.setWeight(weight)
            if family == MONO:
                unshaped(font)
        return self._fonts[face]

    def sized_font(self, face: Face, pixels: float, *, bold: bool = False) -> QFont:
        """A copy at any size, for what is drawn to fill a space."""
        font = QFont(self.font(face))
        font.setPixelSize(max(6, round(pixels)))
        if bold:
            font.setBold(True)
        return font

    def px(self, length: float) -> int:
        """A length drawn for the usual text size, at the present one."""
        return round(length * self.text_size / USUAL_TEXT_SIZE)

    def set_palette(self, name: str) -> None:
        if PALETTES[name] is not self.palette:
            self.palette = PALETTES[name]
            settings().setValue("theme/name", name)
            self._apply()

    def override_text_size(self, size: int | None) -> None:
        """Use any size, unsaved, until None brings back the user's own. It is for a screen that a room looks at."""
        own = self._own_text_size or self.text_size
        self._own_text_size = own if size else None
        if (size := max(size or own, TEXT_SIZES[0])) != self.text_size:
            self.text_size = size
            self._apply()

    def set_text_size(self, size: int) -> None:
        if self._own_text_size:
            self.override_text_size(size)
            return
        size = min(max(size, TEXT_SIZES[0]), TEXT_SIZES[-1])
        if size != self.text_size:
            self.text_size = size
            settings().setValue("theme/text_size", size)
            self._apply()

    def _apply(self) -> None:
        self._colours.clear()
        self._fonts.clear()
        palette = QPalette()
        for role, name in _ROLES.items():
            palette.setColor(role, self.colour(name))
        for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, role, self.colour("outline"))
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.setStyleSheet("")  # Qt takes several times as long to replace a sheet as to remove it and set another
        app.setPalette(palette)
        app.setFont(self.font())
        app.setStyleSheet(stylesheet(self.palette, self.text_size))
        self.changed.emit()


@cache
def theme() -> Theme:
    """The application's theme. The first call, which needs a QApplication, loads the fonts and styles everything."""
    return Theme()
