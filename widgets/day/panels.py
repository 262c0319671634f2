"""The panels that only some floors use. Most stay hidden until the floor has a use for them."""

from widgets.day.complaints import ComplaintsPanel
from widgets.day.crowd import CrowdPanel, has_crowd_business
from widgets.day.exclusions import ExclusionsPanel, has_unreliable_quotes
from widgets.day.its_record import ItsRecordPanel, dealings_of
from widgets.day.opening import OpeningPanel
from widgets.day.site import SitePanel, has_site_record
from widgets.day.undisplayed import UndisplayedPanel, has_undisplayed
from widgets.day.x_station import XStationPanel
from widgets.post.panel_spec import PanelSpec, Place
from widgets.post.panels import crowd_replaces_chart, trades_in_a_crowd
from widgets.post.post import Post
from widgets.post.roles import COMPACT, SPECIALIST


def _has_x_station(post: Post) -> bool:
    kinds = (post.view.stock(symbol).security.kind for symbol in post.view.symbols)
    return "option" in kinds and not post.traits.lock_in


def _behind_book(action: str) -> Place:
    return Place(SPECIALIST, 2, 20, action=action, hidden=True)


def _behind_chart(action: str) -> list[Place]:
    """Or behind the book, where a crowd may take the chart's room."""
    return [_behind_book(action)._replace(when=trades_in_a_crowd), _behind_book(action)._replace(row=10)]


_COMPACT = Place(COMPACT, 0, 40, hidden=True)
PANELS = (
    PanelSpec("opening", OpeningPanel, [_behind_book("opening")], title="Opening"),
    PanelSpec("crowd", CrowdPanel, title="Crowd", used=has_crowd_business, places=[
        Place(SPECIALIST, 2, 15, 62, crowd_replaces_chart, "crowd"),
        _behind_book("crowd")._replace(when=lambda post: post.setup.members),
    ]),
    PanelSpec("x-station", XStationPanel, [_behind_book("x-station")._replace(when=_has_x_station)],
              title="X.Station", used=_has_x_station),
    PanelSpec("undisplayed", UndisplayedPanel, _behind_chart("undisplayed"),
              pace=0.2, title="Undisplayed", used=has_undisplayed),
    PanelSpec("its-record", ItsRecordPanel, [*_behind_chart("its-record"), _COMPACT._replace(action="its-record")],
              pace=0.2, title="ITS", used=dealings_of),
    PanelSpec("complaints", ComplaintsPanel, [*_behind_chart("complaints"), _COMPACT._replace(action="complaints")],
              title="Complaints", used=lambda post: post.view.complaints),
    PanelSpec("site", SitePanel, title="Site", used=has_site_record, places=[
        _behind_book("site")._replace(row=10, when=has_site_record), _COMPACT._replace(when=has_site_record),
    ]),
    PanelSpec("exclusions", ExclusionsPanel, _behind_chart("exclusions"),
              pace=0.2, title="Unreliable", used=has_unreliable_quotes),
)  # fmt: skip
