"""Seeded floors on which anyone says anything, sensible or not, for the engine's property tests."""

import random

from msgspec.structs import replace

from terminal.engine import commands as cmd
from terminal.engine.clock import MILLISECOND, at
from terminal.engine.exchange import Exchange
from terminal.engine.prices import DOLLAR, OTHER, SIDES, SIGN
from terminal.engine.setup import OFFICIAL, TRAITS, Elections, Firm, Member, Rules, Security, Setup, Specialist
from terminal.view.advice import advise
from terminal.view.seat import Views

MIDDLE = 50 * DOLLAR
SPECIALISTS = ("A", "B", "C")
CROWD = ("FB", "M1", "M2", *SPECIALISTS)
MARKETS = ("NYSE", "BSE")
SYMBOLS = ("XYZ", "QQQ")


def random_setup(dice, rulebook):
    def elections():
        return Elections(
            dice.choice((599, 1099)), dice.choice((2099, 9999)), dice.random() < 0.5,
            dice.choice(("off", "off", "penny-3", "30%")), dice.random() < 0.5, dice.random() < 0.5,
            dice.random() < 0.8, dice.choice(("auto", "manual", "refuse")),
        )  # fmt: skip

    tick = TRAITS[rulebook].tick
    roles = ("primary", "competing", "competing") if rulebook == "phlx" else ("regular", "regular", "competing")
    start = dice.choice((at(9, 29), at(10), at(10), at(15, 56)))
    rules = Rules(
        shadows=True, enhanced_parity=dice.random() < 0.5, trade_through_fill=dice.random() < 0.7, block_shares=1000
    )
    return Setup(
        rulebook, start, at(17),
        (
            Security("XYZ", MIDDLE, "stock", dice.choice(("NYSE", "NYSE", "here")), tick),
            Security("QQQ", MIDDLE, dice.choice(("trust-share", "option")), "here", tick, dice.choice((0, 30, 50))),
        ),
        tuple(Specialist(n, role, SYMBOLS, elections=elections()) for n, role in zip(SPECIALISTS, roles, strict=True)),
        (Firm("FIRM", range_protection=False), Firm("PAL", "B", "C", manual=dice.random() < 0.3)),
        (Member("FB"), Member("M1", "market-maker"), Member("M2", "market-maker")),
        MARKETS,
        rules,
    )  # fmt: skip


class RandomFloor:
    """`two_way` leaves out what has no mirror image: short sales and ex-dates."""

    def __init__(self, seed, rulebook, *, two_way=False):
        self.dice = dice = random.Random(seed)
        self.two_way = two_way
        self.setup = random_setup(dice, rulebook)
        self.tick = self.setup.securities[0].tick
        self.exchange = Exchange(self.setup)
        self.views = Views(self.setup)
        self.ids = ["nothing"]
        self.advised = False  # the last command is what `advise` gave

    def play(self, steps):
        """Yield the time, actor, command and events of each step; the clock's own have no command."""
        now = self.setup.start
        yield now, "", None, self._seen(self.exchange.begin())
        for _ in range(steps):
            now += self.dice.choice((0, 0, 100, 200, 1000, 2000, 6000)) * MILLISECOND
            self.views.board.now = now
            if events := self._seen(self.exchange.advance(now)):
                yield now, "", None, events
            self.advised = False
            moves = (self.away, self.order, self.quote, self.by_hand, self.amend, self.crowd, self.rare)
            actor, command = self.dice.choices(moves, (4, 7, 3, 6, 1.5, 4, 1.2))[0]()
            yield now, actor, command, self.say(actor, command)

    def say(self, actor, command):
        return self._seen(self.exchange.apply(actor, command))

    def _seen(self, events):
        for event in events:
            self.views.apply(event)
        return events

    def symbol(self):
        return self.dice.choice((*SYMBOLS, "XYZ", "XYZ")) if self.dice.random() > 0.005 else "NONE"

    def price(self, side=None):
        """Near the middle, and with a side, more often where a bid or an offer would rest."""
        if self.dice.random() < 0.01:
            return MIDDLE + self.tick // 2
        return MIDDLE + self.tick * (SIGN[side] * self.dice.randint(-4, 1) if side else self.dice.randint(-4, 4))

    def shares(self):
        return self.dice.choice((40, 100, 100, 100, 200, 250, 300, 500, 500, 599, 700, 1000, 1500, 2500, 0))

    def sides(self):
        bid, offer = (self.price(side) if self.dice.random() > 0.05 else 0 for side in SIDES)
        if bid and offer and bid >= offer:
            bid, offer = offer - self.tick, bid + self.tick
        return bid, self.shares(), offer, self.shares()

    def new_id(self):
        self.ids.append(f"o{len(self.ids)}")
        return self.ids[-1]

    def away(self):
        dice, market = self.dice, self.dice.choice(MARKETS)
        if dice.random() < 0.4:
            return market, cmd.AwayPrint(self.symbol(), self.shares(), self.price(), dice.random() > 0.1)
        return market, cmd.AwayQuote(self.symbol(), *self.sides(), dice.random() > 0.05)

    def order(self):
        dice, side = self.dice, self.dice.choice(SIDES)
        limit = self.price(dice.choice((side, side, None))) if dice.random() < 0.65 else 0
        terms = (side, self.shares(), self.symbol())
        if dice.random() < 0.07:
            return dice.choice(MARKETS), cmd.Commit(*terms, self.price(), self.new_id())
        if dice.random() < 0.1:
            return dice.choice(("FB", *SPECIALISTS)), cmd.Oew(*terms, limit, self.new_id())
        flags = {flag: dice.random() < 0.07 for flag in ("aon", "opening", "dnr", "dni", "wow", "principal")}
        return dice.choice(("FIRM",) * 9 + ("PAL", "PAL", "FB", "A", "C")), cmd.NewOrder(
            *terms, limit, self.new_id(), dice.choice(("", "", *SPECIALISTS)), self.price() * (dice.random() < 0.1),
            side == "sell" and not self.two_way and dice.random() < 0.15, gtc=dice.random() < 0.3, **flags,
        )  # fmt: skip

    def quote(self):
        dice, name = self.dice, self.dice.choice(SPECIALISTS)
        if dice.random() < 0.15:
            return name, cmd.Peg(self.symbol(), self.tick * dice.randint(0, 2), self.shares())
        return name, cmd.Quote(self.symbol(), *self.sides())

    def by_hand(self):
        dice, name = self.dice, self.dice.choice(SPECIALISTS)
        view = self.views.seats[name]
        if view.owed and dice.random() < 0.5:
            return name, cmd.Demand(dice.choice(list(view.owed)))
        if not view.working:
            return self.order()
        order = dice.choice(list(view.working.values()))
        if dice.random() < 0.4 and (advice := advise(view, order.id)):
            self.advised = True
            return name, advice
        price, booked = self.price(OTHER[order.side]), list(view.stock(order.symbol).book)
        if dice.random() < 0.2:
            return dice.choice(SPECIALISTS), cmd.Call(order.id, self.shares(), price)
        party = dice.choice(("", "", "", dice.choice(SPECIALISTS), dice.choice(booked or self.ids)))
        execute = cmd.Execute(order.id, price, dice.choice((0, 0, self.shares())), party)
        others = (cmd.ToManual(order.id), cmd.ToManual(order.id), cmd.Stop(order.id, price), cmd.Book(order.id))
        return name, execute if dice.random() < 0.5 else dice.choice(others)

    def amend(self):
        dice, name = self.dice, self.dice.choice(("FIRM", "FIRM", "FIRM", "PAL", "FB", "C"))
        order_id = dice.choice(list(self.views.seats[name].orders) or self.ids)
        if dice.random() < 0.4:
            return name, cmd.Cancel(order_id)
        return name, cmd.Replace(order_id, self.shares(), dice.choice((0, self.price())))

    def crowd(self):
        dice, name, stock = self.dice, self.dice.choice(CROWD), self.views.board.stocks["QQQ"]
        if stock.crosses and dice.random() < 0.6:
            side = dice.choice(SIDES)
            return name, cmd.Improve(dice.choice(list(stock.crosses)), side, self.shares(), self.price(OTHER[side]))
        if not stock.calls:
            if dice.random() < 0.5:
                return name, cmd.Cross(1000, "QQQ", self.price(), dice.random() < 0.5, self.new_id())
            return name, cmd.Ask(dice.choice(SIDES), self.shares(), "QQQ", dice.random() < 0.2, self.new_id())
        call = dice.choice(list(stock.calls.values()))
        price = MIDDLE + self.tick * dice.choice((0, 0, 0, 1, -1))
        return dice.choices(
            (
                (name, cmd.Answer(call.id, self.shares(), price, dice.random() < 0.3)),
                (name, cmd.Waive(call.id, dice.choice((10, 100)), dice.choice(("", "", "M1")))),
                (OFFICIAL, cmd.Sequence(call.id, tuple(dice.sample(CROWD, 2)))),
                (call.broker, cmd.Award(call.id)),
            ),
            (6, 2, 0.5, 1.5),
        )[0]

    def rare(self):
        dice, name, symbol, market = self.dice, self.dice.choice(SPECIALISTS), self.symbol(), self.dice.choice(MARKETS)
        waiting = [s.symbol for s in self.views.board.stocks.values() if s.state in ("pre-open", "halted")]
        if waiting and dice.random() < 0.8:
            return dice.choice(("A", OFFICIAL)), cmd.Open(dice.choice(waiting), self.price())
        trade = (dice.choice(SIDES), self.shares(), symbol, self.price(), market)
        moves = [
            (name, cmd.Its(*trade)), (name, cmd.Its(*trade)), (name, cmd.Layoff(*trade)), (name, cmd.Halt(symbol)),
            (name, cmd.Elect(symbol, "locked_auto_ex", dice.random() < 0.5)), ("FB", cmd.Inquire(symbol)),
            (name, cmd.RequestExclusion(market, "slow", symbol)), (OFFICIAL, cmd.Exclude(market, "slow", symbol)),
            (OFFICIAL, cmd.Include(market)), (OFFICIAL, cmd.Tell("hello", name)), ("NOBODY", cmd.Halt(symbol)),
        ]  # fmt: skip
        if not self.two_way:
            ratio = dice.choice(((51, 50), (50, 51), (1, 1)))
            moves += [(OFFICIAL, cmd.Dividend(symbol, self.tick)), (OFFICIAL, cmd.Split(symbol, *ratio))]
        return dice.choice(moves)


def reflect(price):
    return 2 * MIDDLE - price if price else 0


def mirrored(command):
    """The same command in a world where buying is selling and prices run the other way."""
    if isinstance(command, cmd.Quote | cmd.AwayQuote):
        bid, offer = reflect(command.offer), reflect(command.bid)
        return replace(command, bid=bid, bid_size=command.offer_size, offer=offer, offer_size=command.bid_size)
    changes = {name: reflect(getattr(command, name)) for name in ("price", "limit", "stop") if hasattr(command, name)}
    if hasattr(command, "side"):
        changes["side"] = OTHER[command.side]
    return replace(command, **changes)
