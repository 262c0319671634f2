"""The window's menu: panels, looks and help, below whatever other parts add."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from widgets.help.window import show_help
from widgets.kit.docks import Docks
from widgets.kit.menu import WindowMenu
from widgets.kit.settings import settings
from widgets.post.attention import SOUND, sound_is_on
from widgets.post.post import Post


class PostMenu(WindowMenu):
    def __init__(self, window: QWidget, post: Post, docks: Docks, context: Qt.ShortcutContext) -> None:
        super().__init__(window, context)
        self._docks = docks
        self.own_start = self.addSeparator()
        self._panels = self.addMenu("Panels")
        self._panels.aboutToShow.connect(self._list_panels)
        self.add("Float or dock this panel", docks.toggle_floating, "Ctrl+Shift+F")
        self.add("Reset the layout", docks.reset)
        self.addSeparator()
        self.add_looks()
        self.add_ticked("Sound for a new order", lambda: settings().setValue(SOUND, not sound_is_on()), sound_is_on)
        self.addSeparator()
        if post.setup.briefing:
            self.add("Briefing", partial(post.explain, ""))
        self.add("Keys", partial(show_help, "keys", window))
        self.add("Glossary", partial(show_help, "glossary", window))
        self.addSeparator()
        self.add("Leave the post", lambda: window.window().close())

    def _list_panels(self) -> None:
        self._panels.clear()
        self._panels.addActions([dock.toggleViewAction() for dock in self._docks.docks.values()])
