"""The panels that a terminal window has before any feature adds its own."""

from functools import partial

from terminal.scenario.completion import has_crowd
from widgets.post.chart import ChartPanel
from widgets.post.firms import FirmsPanel
from widgets.post.history import HistoryPanel
from widgets.post.ladder import LadderPanel
from widgets.post.logs import MessagesLog, TapeLog, TradesLog
from widgets.post.markets import MarketsPanel
from widgets.post.order_windows import OrderWindow
from widgets.post.panel_spec import TABS, PanelSpec, Place
from widgets.post.positions import PositionsPanel
from widgets.post.post import Post
from widgets.post.quote import QuotePanel
from widgets.post.roles import COMPACT, MEMBERS, OBSERVER, OFFICIAL, POSTS, SPECIALIST
from widgets.post.stocks import StocksPanel
from widgets.post.tabs import TabsPanel
from widgets.post.why import WhyPanel


def is_crowd_broker(post: Post) -> bool:
    return post.view.role == "broker" and has_crowd(post.setup)


def trades_in_a_crowd(post: Post) -> bool:
    return any(post.view.stock(symbol).security.kind != "stock" for symbol in post.view.symbols)


def crowd_replaces_chart(post: Post) -> bool:
    return bool(post.setup.members) and trades_in_a_crowd(post)


def _has_oew(post: Post) -> bool:
    return post.traits.oew


def _knows_firms(post: Post) -> bool:
    return any(firm.character != "mixed" for firm in post.setup.firms) and not crowd_replaces_chart(post)


def _public_messages(post: Post) -> MessagesLog:
    log = MessagesLog(post)
    log.set_empty("News, halts and the instructor's messages to everyone show here.")
    return log


_BEHIND_MARKETS = Place(COMPACT, 0, 40)
PANELS = (
    PanelSpec("markets", MarketsPanel, pace=0.1, places=[
        Place(SPECIALIST, 0, 20, 67), Place(COMPACT, 0, 40, 31), Place(MEMBERS, 0, 20, 45), Place(OBSERVER, 0, 20, 55),
        Place(OFFICIAL, 0, 20, 60),
    ]),
    PanelSpec("stocks", StocksPanel, [Place(SPECIALIST, 0, 10), _BEHIND_MARKETS], pace=0.15),
    PanelSpec("quote", QuotePanel, [Place(SPECIALIST, 0, 40, action="quote"), Place(COMPACT, 0, 40, action="quote")]),
    PanelSpec("auto-ex", partial(OrderWindow, status="auto-ex"), [
        Place(SPECIALIST, 1, 10, 18, _has_oew), Place(SPECIALIST, 1, 10, 26), Place(COMPACT, 0, 10, 16),
    ]),
    PanelSpec("manual-ex", partial(OrderWindow, status="manual"), [
        Place(SPECIALIST, 1, 20, 40, _has_oew), Place(SPECIALIST, 1, 20, 42), Place(COMPACT, 0, 20, 38),
    ]),
    PanelSpec("oew", partial(OrderWindow, status="oew"), [
        Place(SPECIALIST, 1, 30, 15, _has_oew), Place(COMPACT, 0, 30, 15, _has_oew),
    ]),
    PanelSpec("why", WhyPanel, pace=0.05, places=[
        Place(SPECIALIST, 1, 40, 27, _has_oew), Place(SPECIALIST, 1, 40, 32), _BEHIND_MARKETS,
    ]),
    PanelSpec("positions", PositionsPanel, [Place(SPECIALIST, 1, 40, action="positions", hidden=True)],
              pace=0.25, title="Positions"),
    PanelSpec("chart", ChartPanel, pace=0.75, slow=True, title="Chart", places=[
        Place(SPECIALIST, 2, 10, 32, crowd_replaces_chart, hidden=True),
        Place(SPECIALIST, 2, 10, 32), _BEHIND_MARKETS, Place(OBSERVER, 1, 10, 65), Place(OFFICIAL, 0, 30, 40),
        Place(MEMBERS, 2, 10, 36, lambda post: not is_crowd_broker(post)),
    ]),
    PanelSpec("firms", FirmsPanel, pace=0.75, slow=True, title="Firms", places=[
        Place(SPECIALIST, 2, 10, 32, _knows_firms, "firms"),
        Place(SPECIALIST, 2, 10, 32, lambda post: post.setup.firms, "firms", hidden=True),
    ]),
    PanelSpec("book", LadderPanel, pace=0.1, places=[
        Place(SPECIALIST, 2, 20, 41), _BEHIND_MARKETS, Place(MEMBERS, 0, 30, 55), Place(OBSERVER, 2, 10, 55),
    ]),
    PanelSpec("history", HistoryPanel, [Place(SPECIALIST, 2, 20, action="history", hidden=True)],
              pace=0.5, slow=True, title="History"),
    PanelSpec("tabs", lambda _: TabsPanel("Trades"), [Place(SPECIALIST, 2, 30, 27), _BEHIND_MARKETS]),
    PanelSpec("tabs", lambda _: TabsPanel("Messages"), [Place(MEMBERS, 2, 40, 24)]),
    PanelSpec("trades", TradesLog, [Place(POSTS, TABS, 10)], pace=0.05,
              title="My trades", tip="Your executions"),
    PanelSpec("tape", TapeLog, pace=0.2, help="tape", places=[
        Place(SPECIALIST, 0, 30, 33, lambda post: not post.traits.elections),  # in the room that elections would take
        Place(POSTS, TABS, 20), Place(MEMBERS, TABS, 40), Place(OBSERVER, 2, 20, 45),
    ], title="Tape", hint="every market's prints", tip="Every market's prints in the stock on screen"),
    PanelSpec("messages", MessagesLog, [Place(POSTS + MEMBERS, TABS, 30)],
              title="Messages", tip="Refusals, breaches and notices"),
    PanelSpec("messages", _public_messages, [Place(OBSERVER, 0, 30, 45)], help="messages", title="Messages"),
)  # fmt: skip
