"""Member firms' and floor brokers' orders in one stock."""

from msgspec.structs import replace

from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.commands import Cancel, Inquire, NewOrder, Oew, Replace
from terminal.engine.events import OrderChanged
from terminal.engine.prices import OTHER, SIDES, SIGN, Side, nearest_tick
from terminal.engine.setup import Firm
from terminal.market.dice import Dice
from terminal.market.path import ex_dates
from terminal.market.tickets import LARGE_LOTS, SMALL_LOTS, lasting, resting_price, touch, write_order
from terminal.market.world import Source, World
from terminal.view.board import StockBoard

_FIRST_BOOK = 40  # the most orders that a floor starts with on one book


def free_firms(world: World, stock: StockBoard) -> list[Firm]:
    """Those that no person holds and that can reach a specialist in this stock."""
    names = {"", *(specialist.name for specialist in stock.specialists)}
    return [firm for firm in world.setup.firms if firm.affiliate in names and not world.is_held(firm.name)]


def free_brokers(world: World) -> list[str]:
    return [each.name for each in world.setup.members if each.role == "broker" and not world.is_held(each.name)]


def is_two_sided(stock: StockBoard) -> bool:
    return stock.state == "normal" and bool(stock.nbbo.bid and stock.nbbo.offer)


class Customers:
    def __init__(self, world: World, stock: StockBoard) -> None:
        self._world, self._stock = world, stock
        self._sent: dict[str, str] = {}  # the firm behind each order that may still be live, oldest first

    def orders(self) -> Source:
        world, stock = self._world, self._stock
        yield world.sleep(world.first)
        self._adopt()
        if world.fresh and stock.phase.phase == "open":
            yield from self._first_book()
        yield from self._before_the_opening()
        for time, dice in world.arrivals(world.flow.orders_per_minute * world.scale.orders, "orders", stock.symbol):
            yield world.sleep(time)
            if not (firms := free_firms(world, stock)):
                continue
            firm, side = dice.choice(firms), self._side(dice)
            order = write_order(world.setup, world.flow, stock, firm, side, dice)
            # Most customers wait out a halt, and none sends a market order into a market with no other side.
            trading = stock.phase.phase == "open"
            if stock.nbbo.side(OTHER[side])[0] or order.limit if trading else dice.chance(40):
                yield from self._send(firm, order)
            yield from self._tend(dice)

    def broker_orders(self) -> Source:
        world, stock = self._world, self._stock
        for time, dice in world.arrivals(world.flow.oew_per_minute * world.scale.orders, "oew", stock.symbol):
            yield world.sleep(time)
            if (brokers := free_brokers(world)) and is_two_sided(stock) and not world.closing:
                broker, side = dice.choice(brokers), dice.choice(SIDES)
                shares = dice.choice(SMALL_LOTS[3:] + LARGE_LOTS[:6]) * stock.lot
                limit = touch(stock, OTHER[side]) if dice.chance(50) else 0
                if world.flow.aon_percent and dice.chance(30):
                    yield world.say(broker, Inquire(stock.symbol))
                yield world.say(broker, Oew(side, min(shares, world.setup.rules.min_delivery), stock.symbol, limit))

    def _side(self, dice: Dice) -> Side:
        world, stock = self._world, self._stock
        if stock.symbol in world.scenario.recordings:
            return dice.choice(SIDES)
        path = world.path(stock)
        if world.is_generated(stock):
            # Customers are right about the next minute a little more often than not, so a position is a risk.
            lean = 5.0 if path.at(world.now + MINUTE) > path.at(world.now) else -5.0
        else:
            # With no other market to follow, it is the customers who push the price toward what it is worth.
            gap = (path.at(world.now) - stock.mark) / (world.usual_spread(stock) * stock.tick)
            lean = max(-30, min(30, 8 * gap))
        return "buy" if dice.chance(50 + lean) else "sell"

    def _send(self, firm: Firm, order: NewOrder) -> Source:
        live = self._world.views.seats[firm.name].orders
        before = next(reversed(live), "")
        yield self._world.say(firm.name, order)
        newest = next(reversed(live.values()), None)
        if newest and newest.id != before and newest.received == self._world.now:
            self._sent[newest.id] = firm.name

    def _adopt(self) -> None:
        """Take back the orders of an earlier run or day. The exchange numbered those; a script names its own."""
        for firm in self._world.setup.firms:
            for order in self._world.views.seats[firm.name].orders.values():
                earlier = "gtc" in order.flags or not self._world.fresh
                if earlier and order.symbol == self._stock.symbol and order.id.isdigit():
                    self._sent[order.id] = firm.name

    def _first_book(self) -> Source:
        world, stock = self._world, self._stock
        dice, firms = world.dice("first book", stock.symbol), free_firms(world, stock)
        if not firms or not world.flow.limit_percent or not world.flow.orders_per_minute:
            return
        for count in range(min(world.flow.book_orders * 2 // 3, _FIRST_BOOK)):
            side = SIDES[count % 2]
            limit = nearest_tick(resting_price(stock, side, dice) - SIGN[side] * 2 * stock.tick, stock.tick)
            shares = dice.choice(SMALL_LOTS + LARGE_LOTS[:4]) * stock.lot
            order = NewOrder(side, shares, stock.symbol, limit)
            yield from self._send(dice.choice(firms), lasting(world.flow, order, dice))

    def _before_the_opening(self) -> Source:
        world, stock = self._world, self._stock
        opens = min(world.setup.rules.opens, world.last)
        # Customers price their orders once they have heard of the morning's dividend or split.
        start = max(
            (time for time, _ in ex_dates(world.scenario, stock.symbol) if time < opens), default=world.setup.start
        )
        if start + SECOND >= opens:
            return
        plan = world.dice("pre-opening", stock.symbol)
        buyers = plan.uniform(30, 70)
        times = sorted(start + plan.delay(0, (opens - start) / SECOND - 1) for _ in range(world.flow.opening_orders))
        for count, time in enumerate(times):
            if time < world.first:
                continue
            yield world.sleep(time)
            if firms := free_firms(world, stock):
                dice = world.dice("pre-opening", stock.symbol, count)
                side: Side = "buy" if dice.chance(buyers) else "sell"
                firm = dice.choice(firms)
                order = write_order(world.setup, world.flow, stock, firm, side, dice)
                if not order.stop:
                    # Nobody knows the price yet, so limits fall on both sides of it.
                    guess = stock.mark + round(dice.gauss(0, world.usual_spread(stock) * stock.tick))
                    limit = nearest_tick(guess, stock.tick) if order.limit else 0
                    order = replace(order, limit=limit, opening=not order.gtc and dice.chance(25))
                yield from self._send(firm, order)

    def _tend(self, dice: Dice) -> Source:
        """Customers change their minds, and those furthest from the market give up when the book is full."""
        world, stock = self._world, self._stock
        seats = world.views.seats
        self._sent = {order: firm for order, firm in self._sent.items() if order in seats[firm].orders}
        live = (seats[firm].orders[order] for order, firm in self._sent.items() if not world.is_held(firm))
        resting = [order for order in live if order.status in ("booked", "waiting") and (order.limit or order.stop)]
        if not resting or stock.phase.phase != "open":
            return
        if len(resting) > world.flow.book_orders:
            furthest = max(resting, key=self._distance)
            yield world.say(furthest.sender, Cancel(furthest.id))
        elif dice.chance(world.flow.limit_percent / 2):
            order = dice.choice(resting)
            if order.stop or dice.chance(35):
                yield world.say(order.sender, Cancel(order.id))
            elif order.open >= 2 * stock.lot and dice.chance(30):
                yield world.say(order.sender, Replace(order.id, order.open - stock.lot))
            else:
                yield world.say(order.sender, Replace(order.id, order.open, resting_price(stock, order.side, dice)))

    def _distance(self, order: OrderChanged) -> int:
        return abs((order.stop or order.limit) - self._stock.mark)
