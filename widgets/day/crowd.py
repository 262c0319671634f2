"""The crowd display of bids and offers, from which any seat answers, waives, awards or breaks up a cross."""

from collections.abc import Hashable
from functools import partial

from terminal.engine import events as ev
from terminal.engine.clock import MILLISECOND
from terminal.engine.commands import Answer, Award, Command, Improve, Waive
from terminal.engine.prices import OTHER, QUOTE_WORD, SIDES, SIGN, Side, on_tick
from terminal.engine.steps import Response
from terminal.view.board import StockBoard
from terminal.view.crowd import standing_in, waivable
from terminal.view.dangers import danger_of
from widgets.day import crowd_rows
from widgets.day.table_form import TableFormPanel
from widgets.kit.bindings import key_of
from widgets.kit.cells import Row
from widgets.kit.controls import Choice, button
from widgets.kit.inputs import PriceInput, SharesInput, unreadable
from widgets.kit.palettes import Tone
from widgets.post.card import hint_button, key_button
from widgets.post.post import Post

_TICK = 100 * MILLISECOND
_BREAK_UP_LOTS = 10

_Standing = ev.CrowdCalled | ev.CrossStanding


def has_crowd_business(post: Post) -> bool:
    return any(stock.calls or stock.crosses or stock.awards for stock in map(post.view.stock, post.view.symbols))


class CrowdPanel(TableFormPanel):
    """Its controls belong to the picked call or cross, and to nothing once that has gone."""

    price: PriceInput

    def __init__(self, post: Post) -> None:
        tip = "Brokers' calls for a market with the answers in priority, and block crosses"
        super().__init__(post, "CROWD", "", tip, "crowd")
        self.make_table(crowd_rows.columns(post), "A broker's call for a market shows here, with every answer.")
        self._about: Hashable = None
        self._priced = self._hinted = self._waiver_set = False
        self.side = Choice("Side", "Whether you buy from the cross or sell to it")
        self.shares, self.price = SharesInput("Size"), PriceInput()
        self.go = key_button("Answer", "Enter", self.confirm, "Do what the line below says", primary=True)
        self.waived = SharesInput("Size to waive", tip="How much of your share you give up")
        self.party = Choice("Waive to", "A Lead Market Maker may pass its guarantee to a customer's order")
        self.waiver = button("Waive", self._waive, tip="Give up this much of your share")
        self._start(None)
        self.shares.setPlaceholderText("size")
        self.price.setPlaceholderText("price")
        self.waived.setPlaceholderText("none")
        self.add_row(self.side, self.shares, self.price, self.go)
        self.hint_button = hint_button(self.hint)
        last = self.add_row(self.note, self.hint_button, self.waived, self.party, self.waiver)
        last.setStretchFactor(self.note, 1)
        last.addStrut(self.waiver.sizeHint().height())
        last.setStretchFactor(self.party, 1)
        post.headline_sources.insert(0, self.headline)  # a call runs out soonest
        self.table.picked.connect(self._pick)
        self.side.activated.connect(self.redraw)
        self.shares.edited.connect(self.redraw)
        self.price.edited.connect(self._edit_price)
        self.waived.edited.connect(self._edit_waiver)

    def _stocks(self) -> list[StockBoard]:
        return [*map(self.post.view.stock, self.post.view.symbols)]

    def _standing(self) -> list[_Standing]:
        return [each for stock in self._stocks() for each in standing_in(stock)]

    def _chosen(self) -> _Standing | None:
        return next((each for each in self._standing() if each.id == self.table.key), None)

    def _own(self, standing: _Standing | None) -> Response | None:
        responses = standing.responses if isinstance(standing, ev.CrowdCalled) else ()
        return next((each for each in responses if each.party == self.post.view.seat), None)

    def _unanswered(self) -> list[_Standing]:
        return [each for each in self._standing() if not self._own(each)]

    def headline(self) -> tuple[str, Tone, str] | None:
        first = next((each for each in self._unanswered() if each.broker != self.post.view.seat), None)
        if first is None:
            return None
        how = "Enter" if self.table.key == first.id else f"{key_of('crowd')}, then Enter"
        if not self.post.is_guided:
            how = f"{key_of('crowd')}, type the price, then Enter"
        if isinstance(first, ev.CrowdCalled):
            text = f"{first.broker} asks for a market: {first.side} {first.shares:,} {first.symbol}."
            return "CROWD", "accent", text + (f" To answer, press {how}." if self.post.can_speak else "")
        price = self.post.view.stock(first.symbol).show(first.price)
        text = f"{first.broker} is crossing {first.shares:,} {first.symbol} at {price}."
        return "CROSS", "shadow", text + (f" To break it up, press {how}." if self.post.can_speak else "")

    def begin(self) -> None:
        self.redraw()
        for standing in (self._unanswered() or self._standing())[:1] if self.post.view.specialist else ():
            self.table.select(standing.id)
            self._pick(standing.id)

    def _pick(self, key: Hashable) -> None:
        if isinstance(key, ev.Awarded):
            self.post.explain(key)
        elif chosen := self._chosen():
            self.post.show_symbol(chosen.symbol)
        self.redraw()

    def hint(self) -> None:
        chosen = self._chosen()
        if not chosen or not self._trades(chosen):
            self.post.say("Pick a call or a cross first.", "warn")
        elif self._hinted or self.post.ask_hint(f"the price for {chosen.id} in the crowd"):
            self._hinted, self._priced = True, False
            self.redraw()

    def _edit_price(self) -> None:
        self._priced = True
        self.redraw()

    def _edit_waiver(self) -> None:
        self._waiver_set = True

    def _last_award(self) -> ev.Awarded | None:
        return max((stock.awards[-1] for stock in self._stocks() if stock.awards), key=lambda e: e.time, default=None)

    def stamp(self) -> Hashable:
        post, stocks = self.post, self._stocks()
        live = tuple(stock.version for stock in stocks if stock.calls or stock.crosses)
        clock = post.view.now // _TICK if any(stock.crosses for stock in stocks) else 0
        return live, clock, id(self._last_award()), post.can_speak, post.policy, len(post.view.messages)

    def refresh(self) -> None:
        post, standing, rows = self.post, self._standing(), list[Row]()
        for each in standing:
            stock = post.view.stock(each.symbol)
            if isinstance(each, ev.CrowdCalled):
                rows += crowd_rows.call_rows(post, stock, each)
            else:
                rows += crowd_rows.cross_rows(post, stock, each)
        if award := self._last_award():
            rows += crowd_rows.award_rows(post, award)
        self.set_title(f"CROWD  ·  {len(standing)}" if standing else "CROWD")
        self.set_hint("price, then the book, then time")
        self.table.set_rows(rows)
        chosen = self._chosen()
        self._show_fields(chosen)
        self._show_waiver(chosen)
        command = self._command(chosen)
        verb = {Award: "Award", Improve: "Break up", Answer: "Amend" if self._own(chosen) else "Answer"}
        self.go.setText(f"{verb[type(command)] if command else 'Answer'}  Enter")
        self.go.setEnabled(command is not None)
        self.note.set(*self._note(chosen, command))

    def _trades(self, chosen: _Standing | None) -> bool:
        """Whether this seat may bid or offer to it."""
        view = self.post.view
        in_crowd = view.role in ("specialist", "market-maker", "broker")
        return chosen is not None and in_crowd and self.post.can_speak and chosen.broker != view.seat

    def _side_for(self, chosen: _Standing) -> Side:
        if isinstance(chosen, ev.CrowdCalled):
            return OTHER[chosen.side]
        return "sell" if self.side.currentData() == "sell" else "buy"

    def _show_fields(self, chosen: _Standing | None) -> None:
        trades, about = self._trades(chosen), chosen.id if chosen else None
        if about != self._about:
            self._about, self._priced, self._hinted, self._waiver_set = about, False, False, False
            self._start(chosen if trades else None)
        self.price.near, self.price.completes = self.post.stock.mark, not self.post.is_guided
        self.hint_button.setVisible(self.post.gives_hints and trades and not self._own(chosen))
        if chosen and trades and not self._priced and (self.post.is_guided or self._hinted or self._own(chosen)):
            self.price.follow(self._usual_price(chosen))
        for field in (self.shares, self.price):
            field.setEnabled(trades)
        self.side.setEnabled(trades and isinstance(chosen, ev.CrossStanding))

    def _start(self, chosen: _Standing | None) -> None:
        if chosen is None:
            self.side.offer({"": "side"}, "")
            self.shares.set_value(0)
            self.price.set_value(0)
            return
        stock, own = self.post.view.stock(chosen.symbol), self._own(chosen)
        self.price.set_value(0)
        self.price.set_tick(stock.tick)
        self.shares.step = self.waived.step = stock.lot
        if isinstance(chosen, ev.CrowdCalled):
            self.side.offer({"": QUOTE_WORD[OTHER[chosen.side]].capitalize()}, "")
            self.shares.set_value(own.shares if own else chosen.shares)
        else:
            long = self.post.view.position(chosen.symbol) > 0
            self.side.offer({side: side.capitalize() for side in SIDES}, "sell" if long else "buy")
            self.shares.set_value(_BREAK_UP_LOTS * stock.lot)

    def _usual_price(self, chosen: _Standing) -> int:
        stock, side = self.post.view.stock(chosen.symbol), self._side_for(chosen)
        if isinstance(chosen, ev.CrossStanding):
            return chosen.price + SIGN[side] * stock.tick
        own = self._own(chosen)
        return own.price if own else on_tick(stock.nbbo.side(side)[0] or stock.last_sale.price, stock.tick, side)

    def _show_waiver(self, chosen: _Standing | None) -> None:
        own = self._own(chosen) if self.post.can_speak else None
        if own and isinstance(chosen, ev.CrowdCalled):
            stock = self.post.view.stock(chosen.symbol)
            directs = own.party == stock.primary and stock.security.lmm_percent and not chosen.collective
            customers = [each.party for each in chosen.responses if each.customer and each.price == own.price]
            parties = {"": "to the crowd"} | {name: f"to {name}'s customer" for name in customers if directs}
            self.party.offer(parties, self.party.currentData() if self.party.currentData() in parties else "")
            if not self._waiver_set:
                self.waived.follow(waivable(self.post.view, stock, chosen))
        for control in (self.waived, self.party, self.waiver):
            control.setEnabled(own is not None)
            control.setVisible(own is not None)
        self.note.setVisible(own is None)

    def _command(self, chosen: _Standing | None) -> Command | None:
        view, shares, price = self.post.view, self.shares.value(), self.price.value()
        if chosen is None or not self.post.can_speak:
            return None
        if not self._trades(chosen):
            awards = chosen.broker == view.seat or view.role == "official"
            return Award(chosen.id) if awards and isinstance(chosen, ev.CrowdCalled) else None
        if not shares or not price:
            return None
        if isinstance(chosen, ev.CrossStanding):
            return Improve(chosen.id, self._side_for(chosen), shares, price)
        return Answer(chosen.id, shares, price, customer=view.role == "broker")

    def _note(self, chosen: _Standing | None, command: Command | None) -> tuple[str, Tone]:
        if chosen is None:
            return "Pick a call or a cross. Enter does nothing until you do.", "muted"
        show = self.post.view.stock(chosen.symbol).show
        if command and (danger := danger_of(self.post.view, command)):
            return f"DANGER: {danger.text}", "bad"
        if isinstance(command, Answer):
            word = QUOTE_WORD[self._side_for(chosen)]
            return f"You {word} {command.shares:,} {chosen.symbol} at {show(command.price)}.", "text"
        if isinstance(command, Improve):
            return f"You {command.side} {command.shares:,} at {show(command.price)}, at once.", "text"
        if isinstance(command, Award):
            return "The order trades as the last column shows.", "text"
        return (unreadable(self.shares, self.price), "bad") if self._trades(chosen) else ("", "muted")

    def confirm(self) -> None:
        if self.waived.hasFocus() or self.party.hasFocus():
            self._waive()
        elif command := self._command(self._chosen()):
            self.post.send(command, partial(self._sent, command))
        elif self._trades(self._chosen()):
            self.post.say(f"Not sent: {unreadable(self.shares, self.price)}", "bad")

    def _sent(self, command: Command) -> None:
        if not isinstance(command, Answer):
            self.table.select(None)  # it trades at once, so a second Enter must find nothing
        self._priced = True
        self.redraw()

    def _waive(self) -> None:
        chosen = self._chosen()
        if problem := unreadable(self.waived):
            self.post.say(f"Not sent: {problem}", "bad")
        elif chosen:
            self.post.send(Waive(chosen.id, self.waived.value() or 0, self.party.currentData() or ""))
            self._waiver_set = True
            self.waived.set_value(0)
