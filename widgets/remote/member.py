"""The window of a member firm, a floor broker or a market maker."""

from functools import partial

from terminal.remote.link import NetworkLink
from widgets.desk import Desk
from widgets.post.chart import ChartPanel
from widgets.post.ladder import LadderPanel
from widgets.post.logs import MessagesLog, TapeLog
from widgets.post.markets import MarketsPanel
from widgets.post.tabs import TabsPanel
from widgets.remote.blotter import Blotter
from widgets.remote.broking import CrowdTicket, InquiryPanel, has_crowd
from widgets.remote.fills import FillsPanel
from widgets.remote.order_ticket import OrderTicket
from widgets.remote.window import MARKET_PACE, QuotesPanel, SeatWindow

_ADVICE = {
    "firm": "Write an order on the ticket (F2 to buy, F3 to sell). The blotter follows it, and each fill is reported.",
    "broker": "Write an order on the ticket (F2 to buy, F3 to sell), and choose its route. The blotter follows it.",
    "market-maker": "When a broker asks for a market it shows in the crowd (F7). Answer it there.",
}


class MemberWindow(SeatWindow):
    def __init__(self, desk: Desk, link: NetworkLink) -> None:
        role = link.view.role or ""
        super().__init__(link, "member", (28, 42, 30), _ADVICE[role])
        post = self.post
        self.ticket, self.blotter, self.fills = OrderTicket(post, post.send), Blotter(post), FillsPanel(post)
        self.dock("stocks", QuotesPanel(post), 0, 0, MARKET_PACE)
        self.dock("markets", MarketsPanel(post), 0, 45, MARKET_PACE)
        self.dock("book", LadderPanel(post), 0, 55, MARKET_PACE)
        in_crowd = role == "market-maker" or (role == "broker" and has_crowd(post.setup))
        if role != "market-maker":
            self.dock("ticket", self.ticket, 1, 0)
            self.add_key("F2", "Buy", partial(self._write, "Buy"), "Write an order to buy")
            self.add_key("F3", "Sell", partial(self._write, "Sell"), "Write an order to sell")
        self.add_key("F4", "Blotter", partial(self.go_to, "blotter"), "Go to your orders")
        self.add_key("F5", "Reports", partial(self.go_to, "reports"), "Go to your fills")
        if in_crowd:
            self.dock("crowd", desk.crowd_panel(post), 1, 55)
        else:
            self.dock("chart", ChartPanel(post), 2, 36, 0.5)
        self.dock("blotter", self.blotter, 1, 45)
        if in_crowd:
            self.crowd_ticket = CrowdTicket(post)
            self.dock("crowd-ticket", self.crowd_ticket, 2, 0)
        if role == "broker":
            self.inquiry = InquiryPanel(post)
            self.dock("inquiry", self.inquiry, 2, 20)
            self.add_key("F6", "Inquire", self.inquiry.ask, "Ask the specialists what they hold undisplayed")
        if in_crowd:
            self.add_key("F7", "Crowd", partial(self.go_to, "crowd"), "Go to the calls and crosses")
            self.add_key("F8", "Ask or cross", partial(self.go_to, "crowd-ticket"), "Go to the crowd ticket")
        self.dock("reports", self.fills, 2, 30)
        self.dock("tabs", self._tabs(), 2, 24)
        self.finish(self.docks, self.docks.docks["crowd"].panel if role == "market-maker" else self.ticket)

    def _tabs(self) -> TabsPanel:
        tabs, self.messages, tape = TabsPanel(), MessagesLog(self.post), TapeLog(self.post)
        tabs.add("messages", "Messages", self.messages, "Refusals and the exchange's notices")
        tabs.add("tape", "Tape", tape, "Every market's prints in the stock on screen")
        self.frames.add(self.messages)
        self.frames.add(tape, MARKET_PACE)
        return tabs

    def _write(self, side: str) -> None:
        self.go_to("ticket")
        self.ticket.begin(side)
