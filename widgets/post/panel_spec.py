"""How a panel is declared. Each package lists its own as `PANELS` in its `panels.py`."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from widgets.post.post import Post
from widgets.post.roles import Role

TABS = 99  # as a column: a page of the panel that holds trades and messages


class Place(NamedTuple):
    """Where a panel stands for some roles, until the user moves it."""

    roles: tuple[Role, ...]
    column: int
    row: int  # lower is nearer the top. Panels with the same row are tabs, the first declared in front.
    weight: float = 0  # its share of the column's height; 0 takes what the panel asks for
    when: Callable[[Post], object] = lambda post: True  # whether this floor has a use for it here
    action: str = ""  # the action, from the kit's table, that goes to it
    hidden: bool = False  # until its action, the menu or the floor reveals it. It is not made until then.


class PanelSpec(NamedTuple):
    """A window has the panel if one of its places fits, and uses the first that does."""

    name: str  # saved layouts and lessons know it by this
    make: Callable[[Post], QWidget]
    places: Sequence[Place]
    pace: float = 0  # the least time between refreshes, in seconds; 0 is every frame
    slow: bool = False  # whether a refresh should wait for a gap in the typing
    help: str = ""  # the page that F1 opens, if the widget does not name one
    title: str = ""  # on its tab and in the menu. One that is hidden, or has no title bar of its own, needs it.
    hint: str = ""  # with `tip`, for a widget that has no title bar of its own
    tip: str = ""
    used: Callable[[Post], object] | None = None  # for a hidden one: whether the floor has given it something to show

    def place_for(self, role: Role, post: Post) -> Place | None:
        return next((place for place in self.places if role in place.roles and place.when(post)), None)
