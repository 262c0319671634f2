"""Forms for the seat's own trades: a layoff on another market, and an order on this one."""

from collections.abc import Hashable

from PySide6.QtWidgets import QHBoxLayout

from terminal.engine.commands import Command, Its, Layoff, NewOrder, Oew
from terminal.engine.layoffs import better_customer
from terminal.engine.prices import OTHER, QUOTE_WORD, SIDES, SIGN, Side, on_tick, show_money
from terminal.view.advice import standing_interest
from terminal.view.dangers import danger_of
from terminal.view.layoffs import away_interest, best_layoff, layoff_terms
from terminal.view.worth import informed_shares
from widgets.kit.controls import Choice
from widgets.kit.inputs import PriceInput, SharesInput, unreadable
from widgets.kit.palettes import Tone
from widgets.post.card import CardForm, card_column, hint_button
from widgets.post.draft import usual_call
from widgets.post.phrases import position_after
from widgets.post.post import Post


class OwnTradeForm(CardForm):
    """When guided, its price follows the market until the user changes it. A typed price is never replaced."""

    def __init__(self, post: Post, name: str, help_topic: str, choices: tuple[Choice, ...] = ()) -> None:
        super().__init__(post, name, help_topic, "Send")
        self._priced = self._hinted = False
        self.side_choice = Choice("Side", "Whether you buy or sell")
        self.shares, self.price = SharesInput(), PriceInput()
        self.hint_button = hint_button(self.hint)
        top, fields, notes, column = QHBoxLayout(), QHBoxLayout(), QHBoxLayout(), card_column(self)
        top.addWidget(self.title, 1)
        top.addWidget(self.after)
        top.addWidget(self.cancel)
        self.cancel.setProperty("quiet", True)
        fields.setSpacing(5)
        for control in (self.side_choice, self.shares, self.price, *choices, self.go):
            fields.addWidget(control, 3 if control in choices else 2 if isinstance(control, Choice) else 0)
        notes.addWidget(self.note, 1)
        notes.addWidget(self.hint_button)
        column.addLayout(top)
        column.addLayout(fields)
        column.addLayout(notes, 1)
        for choice in (self.side_choice, *choices):
            choice.activated.connect(self.refresh)
        self.shares.edited.connect(self.refresh)
        self.price.edited.connect(self._edit_price)
        self.price.setPlaceholderText("price")
        self.setFocusProxy(self.shares)

    @property
    def side(self) -> Side:
        return "sell" if self.side_choice.currentData() == "sell" else "buy"

    @property
    def _helped(self) -> bool:
        return self.post.is_guided or self._hinted

    def begin(self) -> None:
        """Start from the order in hand, or else from what would flatten the position."""
        post = self.post
        order, position = post.view.working.get(post.order), post.view.position(post.symbol)
        side = order.side if order else "sell" if position > 0 else "buy"
        self.start(side, order.open if order else abs(position) or post.stock.lot)

    def start(self, side: Side, shares: int) -> None:
        post = self.post
        self._priced = self._hinted = False
        self.side_choice.offer({each: each.capitalize() for each in SIDES}, side)
        self.shares.step = post.stock.lot
        self.shares.set_value(shares)
        self.price.set_value(0)
        self.price.set_tick(post.stock.tick)
        self.refresh()

    def hint(self) -> None:
        if self._hinted or self.post.ask_hint(f"{self.accessibleName().lower()} in {self.post.symbol}"):
            self._hinted, self._priced = True, False
            self.refresh()

    def _edit_price(self) -> None:
        self._priced = True
        self.refresh()

    def stamp(self) -> Hashable:
        return self.post.view.version, self.post.stock.version, self.post.can_trade, self.post.policy

    def refresh(self) -> None:
        post, shares = self.post, self.shares.value() or 0
        self.price.near = post.stock.mark
        if self._helped and not self._priced:
            self.price.follow(on_tick(self._usual_price(), post.stock.tick, OTHER[self.side]))
        self.title.set(f"{self.accessibleName()}: you {self.side} {shares:,} {post.symbol}")
        self.after.set(*position_after(post, SIGN[self.side] * self._traded(shares)))
        self.note.set(*self._most_pressing_note(shares, self.price.value() or 0))
        self.go.setEnabled(post.can_trade)
        self.hint_button.setVisible(post.gives_hints)

    def _most_pressing_note(self, shares: int, price: int) -> tuple[str, Tone]:
        post = self.post
        if problem := self._problem():
            return problem, "bad" if self._helped or self.price.text() else "muted"
        command = self._command(shares, price)
        if danger := danger_of(post.view, command):
            return f"DANGER: {danger.text}", "bad"
        if self._helped and post.warn and (warning := post.warn(command)):
            return warning, "warn"
        text, tone = self._note(shares, price)
        return f"{self.price.reading()} {text}".strip(), tone

    def _problem(self) -> str:
        at_market = not self.price.problem() and isinstance(self._command(0, 0), Oew)
        return unreadable(self.shares) if at_market else unreadable(self.shares, self.price)

    def confirm(self) -> None:
        if problem := self._problem():
            self.post.say(f"Not sent: {problem}", "bad")
        else:
            self.post.send(self._command(self.shares.value() or 0, self.price.value() or 0), self.finished.emit)

    def _traded(self, shares: int) -> int:
        return shares

    def _usual_price(self) -> int:
        return self.post.stock.nbbo.side(OTHER[self.side])[0]

    def _note(self, shares: int, price: int) -> tuple[str, Tone]:
        raise NotImplementedError

    def _command(self, shares: int, price: int) -> Command:
        raise NotImplementedError


class LayoffForm(OwnTradeForm):
    """When guided, its market is the best for the size until the user chooses one or types a price."""

    def __init__(self, post: Post) -> None:
        market = Choice("Market", "The away market to trade on")
        way = Choice("How", "By ITS it trades with that market's quote. By hand it records a trade made otherwise.")
        self._market_chosen = False
        market.activated.connect(self._choose_market)  # first, so that the refresh which follows keeps it
        super().__init__(post, "Lay off", "layoff", (market, way))
        self.market, self.way = market, way
        for change in (self.side_choice.activated, self.way.activated, self.shares.edited):
            change.connect(self._offer_best_market)

    @property
    def _by_its(self) -> bool:
        return bool(self.way.currentData() == "its")

    def begin(self) -> None:
        """When guided, informed shares go before the rest of the position, which may be no risk."""
        post = self.post
        informed = informed_shares(post.view, post.stock).shares if post.is_guided else 0
        if informed >= post.stock.lot and post.order not in post.view.working:
            self.start("sell" if post.view.position(post.symbol) > 0 else "buy", informed)
        else:
            super().begin()

    def start(self, side: Side, shares: int) -> None:
        post, self._market_chosen = self.post, False
        markets = {name: name for name in (*post.setup.markets, *post.stock.away)}
        primary = post.stock.security.primary_market
        self.market.offer(markets, primary if primary in markets else next(iter(markets), ""))
        self.way.offer({"its": "ITS", "hand": "By hand"}, "its")
        self.price.completes = not post.is_guided
        super().start(side, shares)
        self._offer_best_market()

    def hint(self) -> None:
        super().hint()
        self._market_chosen &= not self._hinted
        self._offer_best_market()

    def _choose_market(self) -> None:
        self._market_chosen = True

    def _offer_best_market(self) -> None:
        post = self.post
        if self._helped and not self._market_chosen and not self._priced:
            best = best_layoff(post.view, post.symbol, self.side, self.shares.value() or 1, its=self._by_its)
            if best and (index := self.market.findData(best.command.market)) >= 0:
                self.market.setCurrentIndex(index)
                self.refresh()

    def _usual_price(self) -> int:
        post, market = self.post, self.market.currentData() or ""
        terms = layoff_terms(post.view, post.symbol, self.side, self.shares.value() or 1, market, its=self._by_its)
        quote = post.stock.away.get(market)
        return terms.command.price if terms else quote.side(OTHER[self.side])[0] if quote else 0

    def _traded(self, shares: int) -> int:
        if not (self._helped and self._by_its and (market := self.market.currentData())):
            return shares
        return min(shares, away_interest(self.post.stock, market, self.side).left)

    def _problem(self) -> str:
        return super()._problem() if self.market.currentData() else "This floor has no away market."

    def _note(self, shares: int, price: int) -> tuple[str, Tone]:
        stock, side, market = self.post.stock, self.side, self.market.currentData()
        if not self._helped:
            return self._cost(shares, price), "muted"
        away, word = away_interest(stock, market, side), QUOTE_WORD[OTHER[side]]
        if not self._by_its and (refusal := away.layoff_refusal(shares, price)):
            return refusal, "bad"
        if self._by_its:
            if not away.quoted or not away.left:
                return f"{market} has no {word} left, so a commitment would find nothing.", "warn"
            if SIGN[side] * (price - away.commitment_price) < 0:
                return f"{market}'s {word} is {stock.show(away.quoted)}, so a commitment would find nothing.", "warn"
            price = away.commitment_price
        traded = self._traded(shares)
        cost = self._cost(traded, price)
        if better := better_customer(standing_interest(stock, OTHER[side]), side, price):
            breach = " Passing it is a trade-through." * self.post.setup.rules.duties
            here = f"Customer order {better.party} here {word}s {better.shares:,} at {stock.show(better.price)}"
            return f"{here}, a better price.{breach} {cost}", "warn"
        there = f"{market} {word}s {away.left:,} at {stock.show(away.quoted)}"
        if traded < shares:
            return f"{there}, so only that many go by ITS. {cost}", "warn"
        if beyond := SIGN[side] * (price - away.quoted) * shares:
            return f"{there}. {cost} {show_money(beyond, plus='')} of that is for going past its {word}.", "text"
        return f"{there}. {cost}", "muted"

    def _cost(self, shares: int, price: int) -> str:
        cost = SIGN[self.side] * (price - self.post.stock.mark) * shares
        return f"It {'costs' if cost >= 0 else 'gains'} {show_money(abs(cost), plus='')} against the middle."

    def _command(self, shares: int, price: int) -> Command:
        return (Its if self._by_its else Layoff)(self.side, shares, self.post.symbol, price, self.market.currentData())


class OrderForm(OwnTradeForm):
    """Through the OEW where there is one; elsewhere a plain limit order."""

    def __init__(self, post: Post) -> None:
        oew = post.traits.oew
        super().__init__(post, "OEW order" if oew else "Own order", "oew" if oew else "lock-in")
        self.price.setPlaceholderText("MKT" if oew else "limit")

    def begin(self) -> None:
        """With a shadow in hand, and no OEW, the order is an answer to it."""
        shadow = None if self.post.traits.oew else self.post.elsewhere(self.post.order)
        if shadow is None:
            super().begin()
            return
        shares, price = usual_call(self.post, shadow)
        self.start(OTHER[shadow.side], shares)
        if self._helped:
            self.price.set_value(price)
            self._edit_price()

    def _note(self, shares: int, price: int) -> tuple[str, Tone]:
        if self.post.traits.oew:
            shown = f"It shows to the other specialists for {self.post.setup.rules.oew_seconds:g} seconds."
            return f"{shown} With no price it is a market order.", "muted"
        return "A limit order for your own account. It counts as your quote, and so answers a shadow.", "muted"

    def _command(self, shares: int, price: int) -> Command:
        return (Oew if self.post.traits.oew else NewOrder)(self.side, shares, self.post.symbol, price)
