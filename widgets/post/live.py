"""A panel that the window's frame timer keeps up to date."""

from collections.abc import Hashable

from widgets.kit.keymap import Keymap
from widgets.kit.panel import Panel
from widgets.post.post import Post


class Live:
    """`refresh` runs only when `stamp` differs from what it was at the last one."""

    _stamp: Hashable = None

    def stamp(self) -> Hashable:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def bind(self, keymap: Keymap) -> None:
        """Bind the actions that are its own. The window calls this once."""

    def catch_up(self) -> bool:
        stamp = self.stamp()
        if stamp == self._stamp:
            return False
        self._stamp = stamp
        self.refresh()
        return True

    def forget(self) -> None:
        self._stamp = None

    def redraw(self) -> None:
        self.forget()
        self.catch_up()


class LivePanel(Live, Panel):
    def __init__(self, post: Post, title: str, hint: str, tip: str, help_topic: str) -> None:
        super().__init__(title, hint, tip=tip, help_topic=help_topic)
        self.post = post

    def begin(self) -> None:
        """The user has just come here by its key: pick what most needs doing."""
