"""Interest that is on no quote: this post's waiting orders, odd lots and all-or-nones, and other posts' sizes."""

from collections.abc import Hashable, Iterator

from terminal.engine.events import OrderChanged, Undisplayed
from terminal.engine.prices import SIDES, Side
from terminal.view.board import StockBoard
from terminal.view.seat import SeatView
from widgets.day.table_form import ROW_SIZE
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.table import Table
from widgets.post.live import LivePanel
from widgets.post.phrases import price_digits
from widgets.post.post import Post

_MARKS = {"opening": "OPG", "principal": "DEALER"}


def held_back(view: SeatView) -> Iterator[OrderChanged]:
    """The orders that this seat holds and nobody else can see."""
    for order in view.orders.values():
        resting = order.status in ("waiting", "booked") and order.id not in view.stock(order.symbol).book
        if resting and order.holder == view.seat and order.origin != "crowd":
            yield order


def has_undisplayed(post: Post) -> bool:
    """An all-or-none market order that passes through a window is no reason for a panel."""
    view = post.view
    sizes = view.undisplayed.values()
    resting = any(told.buy_stops or told.sell_stops or any(each[2] for each in told.orders) for told in sizes)
    return resting or any(held_back(view))


class UndisplayedPanel(LivePanel):
    def __init__(self, post: Post) -> None:
        tip = "Orders that are in no quote and hold no priority. Specialists tell each other the sizes (Rule 460(d))."
        super().__init__(post, "UNDISPLAYED", "in no quote", tip, "undisplayed")
        columns = [
            Column("Order", 5, "Your own order's number, or the post that holds it", mono=True),
            Column("Side", 3.5),
            number("Shares", 5.5),
            number("Limit", price_digits(post.setup), "The order's limit, or MKT"),
            Column("Kind", 12, "Why it is not displayed, and its instructions", stretch=1),
        ]
        empty = "Your stops, odd lots and queued orders in this stock show here, with the sizes that other posts hold."
        self.table = Table("Undisplayed", columns, empty)
        self.table.set_row_size(ROW_SIZE)
        self.table.picked.connect(post.explain)
        self.body.addWidget(self.table)
        self.setFocusProxy(self.table)

    def stamp(self) -> Hashable:
        return self.post.symbol, self.post.view.version

    def refresh(self) -> None:
        post = self.post
        own = [order for order in held_back(post.view) if order.symbol == post.symbol]
        rows = [*map(self._own_row, own), *self._other_rows()]
        self.set_title(f"UNDISPLAYED  {post.symbol}")
        self.table.set_rows(rows)

    def _own_row(self, order: OrderChanged) -> Row:
        stock = self.post.stock
        if order.reason == "stop-waiting":
            kind = f"Stop at {stock.show(order.stop)}"
        elif order.status == "waiting":
            kind = "Queued"
        else:
            kind = "All or none" if "aon" in order.flags else "Odd lot"
        flags = (flag for flag in order.flags if flag != "aon" or order.status == "waiting")
        marks = " ".join(_MARKS.get(flag, flag.upper()) for flag in flags)
        limit = stock.show(order.limit) if order.limit else Cell("MKT", "muted")
        cells = (
            order.id,
            Cell(order.side.capitalize(), order.side),
            f"{order.open:,}",
            limit,
            f"{kind}  {marks}".strip(),
        )
        return Row(order.id, cells, tip=f"{kind} {marks}\nFrom {order.sender}")

    def _other_rows(self) -> Iterator[Row]:
        post = self.post
        for (symbol, holder), told in post.view.undisplayed.items():
            if symbol == post.symbol and holder != post.view.seat:
                for index, (side, shares, limit, kind) in enumerate(undisplayed_sizes(told, post.stock)):
                    held = Cell(f"{kind}, at post {holder}", "muted")
                    cells = (Cell(holder, "muted"), Cell(side.capitalize(), side), f"{shares:,}", limit, held)
                    yield Row((holder, index), cells, selectable=False)


def undisplayed_sizes(told: Undisplayed, stock: StockBoard) -> Iterator[tuple[Side, int, str, str]]:
    for side, shares, limit, aon in told.orders:
        yield side, shares, stock.show(limit) if limit else "MKT", "All or none" if aon else "Odd lot"
    for side, shares in zip(SIDES, (told.buy_stops, told.sell_stops), strict=True):
        if shares:
            yield side, shares, "", "Stops"
    for side, shares in zip(SIDES, (told.more_buying, told.more_selling), strict=True):
        if shares:
            yield side, shares, "", "More such orders"
