"""The montage: the NBBO, this exchange with its specialists, and every away market."""

from collections.abc import Hashable

from terminal.engine import events as ev
from terminal.engine.prices import SIDES
from terminal.view.board import StockBoard
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.table import Table
from widgets.post.live import LivePanel
from widgets.post.phrases import price_digits
from widgets.post.post import Post

_LONGEST_NAME = 21  # digits; the panel shares its column with the book
_NBBO_TIP = "National best bid and offer: the best prices over all markets, with the largest size that one shows"


class MarketsPanel(LivePanel):
    def __init__(self, post: Post) -> None:
        super().__init__(post, "MARKETS", "", "Who bids and offers what. Prices at the NBBO are coloured.", "markets")
        digits = price_digits(post.setup)
        remote = (f" {each.name} remote" for each in post.setup.specialists if each.remote)
        names = (post.traits.quote_name, *post.setup.markets, *remote)
        least = min(max(7.5, *(0.88 * len(name) for name in names)), 10)
        columns = [
            Column("", least, stretch=1, grows_to=_LONGEST_NAME, is_name=True),
            number("Size", 6, "Shares bid for"),
            number("Bid", digits, "The price at which it will buy"),
            number("Offer", digits, "The price at which it will sell"),
            number("Size", 6, "Shares offered"),
        ]
        self.table = Table("Markets", columns, selectable=False, whole=True)
        self.body.addWidget(self.table)
        self.setFocusProxy(self.table)

    def stamp(self) -> Hashable:
        return self.post.symbol, self.post.stock.version, self.height()

    def refresh(self) -> None:
        post, stock = self.post, self.post.stock
        last, exchange = stock.last_sale, post.traits.quote_name
        self.set_title(f"MARKETS  {stock.symbol}")
        day = f"   {stock.show(last.low)} – {stock.show(last.high)}" if last.high else ""
        self.set_hint(f"last {stock.show(last.price)} {'▲' if last.uptick else '▼'}{day}")
        rows = [
            Row("nbbo", (Cell("NBBO", strong=True), *_quote_cells(stock, stock.nbbo)), "muted", _NBBO_TIP),
            Row(
                "exchange",
                (Cell(exchange, brief=exchange.split()[0]), *_quote_cells(stock, stock.exchange)),
                tip=f"{exchange}: this exchange's one quote, the best of its book and its specialists",
            ),
        ]
        for specialist in stock.specialists:
            name, mine = specialist.name, specialist.name == post.view.seat
            site = specialist.location if specialist.remote else ""
            who = "you" if mine else "remote" if site else ""
            label = Cell(f"   {name}  {who}", "text" if mine else "muted", brief=f"   {name}")
            tip = f"Post {name}, {specialist.role_in(stock.symbol)} specialist, {site or 'on the floor'}"
            rows.append(Row(("post", name), (label, *_quote_cells(stock, stock.quotes.get(name))), tip=tip))
        primary = stock.security.primary_market
        markets = sorted(stock.away, key=lambda market: (market != primary, market))
        self.table.fit_rows(len(rows) + len(markets))
        self.table.set_rows([*rows, *(_away_row(stock, stock.away[market]) for market in markets)])


def _away_row(stock: StockBoard, quote: ev.AwayQuoted) -> Row:
    market = quote.market
    if stock.counts(market):
        tip = f"{market}, the primary market" if market == stock.security.primary_market else ""
        return Row(("away", market), (market, *_quote_cells(stock, quote)), tip=tip)
    exclusion = stock.exclusions.get(market)
    excluded = exclusion if exclusion and exclusion.state == "excluded" else None
    name = Cell(market, "muted", "EXCLUDED" if excluded else "NOT FIRM", "warn", wide=True)
    tip = f"{market} is left out of the NBBO: {excluded.reason if excluded else 'its quote is not firm'}"
    return Row(("away", market), (name, "", *_quote_cells(stock, quote, counts=False)[1:]), tip=tip)


def _quote_cells(stock: StockBoard, quote: ev.TwoSided | None, *, counts: bool = True) -> tuple[Cell, ...]:
    cells = []
    for side in SIDES:
        price, size = quote.side(side) if quote else (0, 0)
        if not price:
            cells.append((Cell(), Cell("–", "muted")))
            continue
        best = counts and price == stock.nbbo.side(side)[0]
        shown = Cell(stock.show(price), side if best else "text" if counts else "muted")
        cells.append(
            (Cell(f"{size:,}" if size < 100_000 else f"{size // 1000:,}k", "text" if best else "muted"), shown)
        )
    return *cells[0], *reversed(cells[1])
