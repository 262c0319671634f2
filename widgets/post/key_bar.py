"""The row of keys at the foot of the window."""

from collections.abc import Hashable

from widgets.kit.actions import ACTIONS
from widgets.kit.keybar import KeyBar
from widgets.post.live import Live
from widgets.post.post import Post


class PostKeyBar(Live, KeyBar):
    """Dims the keys that the seat cannot use now."""

    def __init__(self, post: Post) -> None:
        super().__init__()
        self.post = post

    def stamp(self) -> Hashable:
        return self.post.can_trade, self.post.can_speak

    def refresh(self) -> None:
        for name, cap in self.caps.items():
            cap.setEnabled(
                self.post.can_speak if name == "command-line" else self.post.can_trade or not ACTIONS[name].trades
            )
