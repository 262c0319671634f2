"""A call for a market: the answers, waivers, an official's ruling and the award."""

from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.commands import Answer, Ask, Award, Sequence, Waive
from terminal.engine.crowd.allocation import allocate, crowd_input
from terminal.engine.orders import Order
from terminal.engine.setup import OFFICIAL
from terminal.engine.state import ExchangeState
from terminal.engine.steps import CrowdInput, Response
from terminal.engine.stock import Stock, check_shares
from terminal.engine.trading import Party, as_agent, for_itself, trade
from terminal.errors import Refused


def check_in_crowd(state: ExchangeState, stock: Stock, name: str) -> None:
    if state.roles[name] == "specialist":
        stock.check_specialist(name)
    stock.check_open()


def ask(state: ExchangeState, name: str, command: Ask) -> None:
    stock = state.stocks[command.symbol]
    check_in_crowd(state, stock, name)
    check_shares(command.shares)
    order = state.admit(command.id, stock, command.side, command.shares, 0, name, name, "crowd")
    if state.roles[name] != "broker":
        order.for_own_account()
    state.hold(order, None, "crowd-asked")
    call = ev.CrowdCalled(
        state.now, stock.symbol, order.id, name, order.side, order.open, state.now, command.collective
    )
    state.show_crowd(stock, call)


def _call(state: ExchangeState, order_id: str) -> tuple[Stock, Order, ev.CrowdCalled]:
    order = state.order(order_id)
    stock = state.stocks[order.symbol]
    call = stock.crowd.get(order.id)
    if not isinstance(call, ev.CrowdCalled):
        raise Refused(f"{order.id} is not a call for a market.")
    return stock, order, call


def _answer_of(call: ev.CrowdCalled, party: str) -> Response | None:
    return next((each for each in call.responses if each.party.lower() == party.lower()), None)


def _with(call: ev.CrowdCalled, response: Response) -> ev.CrowdCalled:
    return replace(call, responses=tuple(response if r.party == response.party else r for r in call.responses))


def _input(stock: Stock, order: Order, call: ev.CrowdCalled) -> CrowdInput:
    book_side = stock.contra[call.side]
    return crowd_input(call, stock.security, stock.primary, book_side.interest(0), book_side.best(order.account)[0])


def answer(state: ExchangeState, name: str, command: Answer) -> None:
    """A second answer replaces the first. As with a quote, only a smaller size at the same price keeps its place."""
    stock, order, call = _call(state, command.id)
    check_in_crowd(state, stock, name)
    if name == call.broker and not command.customer:
        raise Refused(f"{order.id} is your own call for a market.")
    check_shares(command.shares)
    stock.check_price(command.price)
    new, old = Response(name, command.shares, command.price, state.now, command.customer), _answer_of(call, name)
    if old and (old.price, old.customer) == (new.price, new.customer) and new.shares <= old.shares:
        call = _with(call, replace(old, shares=new.shares))
    else:
        others = (each for each in call.responses if each.party != name)
        call = replace(call, responses=(*others, new), ruling=tuple(party for party in call.ruling if party != name))
    state.show_crowd(stock, call)


def waive(state: ExchangeState, name: str, command: Waive) -> None:
    stock, order, call = _call(state, command.id)
    stock.check_open()
    check_shares(command.shares)
    own = _answer_of(call, name)
    if own is None:
        raise Refused(f"You have not answered {order.id}, so you have nothing to waive.")
    if own.waived + command.shares > own.shares:
        raise Refused(f"You have only {own.shares - own.waived:,} to waive.")
    inputs = _input(stock, order, call)
    share = sum(part.shares for part in allocate(inputs, state.rules).parts if part.party == name and part.price)
    firm = next(each.firm for each in inputs.responses if each.party == name)
    if firm and share - command.shares < firm:
        raise Refused(f"Your standing quote is firm for {firm:,}, so you may waive only {max(0, share - firm):,}.")
    if command.party:
        own = _directed(stock, call, own, command)
    state.show_crowd(stock, _with(call, replace(own, waived=own.waived + command.shares)))


def _directed(stock: Stock, call: ev.CrowdCalled, own: Response, command: Waive) -> Response:
    percent = stock.security.lmm_percent
    if own.party != stock.primary or stock.security.kind != "option" or not percent or call.collective:
        raise Refused("Only a Lead Market Maker's guarantee can be passed to another (PCX Rule 6.82(d)).")
    to = _answer_of(call, command.party)
    if to is None or to is own or not to.customer or to.price != own.price:
        raise Refused(f"{command.party} has no customer's order in the crowd at {stock.show(own.price)}.")
    if own.directed_to not in ("", to.party):
        raise Refused(f"You have passed your guarantee to {own.directed_to} already.")
    if 100 * (own.directed + command.shares - 1) >= percent * call.shares:
        raise Refused(f"That is more than your guarantee of {percent}%.")
    return replace(own, directed=own.directed + command.shares, directed_to=to.party)


def rule_on_sequence(state: ExchangeState, official: str, command: Sequence) -> None:
    stock, order, call = _call(state, command.id)
    ruling = []
    for party in command.parties:
        response = _answer_of(call, party)
        if response is None:
            raise Refused(f"{party} has not answered {order.id}.")
        ruling.append(response.party)
    if not ruling or len(set(ruling)) < len(ruling):
        raise Refused("A ruling names those who answered, each once, from the first on.")
    state.show_crowd(stock, replace(call, ruling=tuple(ruling)))


def award(state: ExchangeState, name: str, command: Award) -> None:
    stock, order, call = _call(state, command.id)
    if name not in (call.broker, OFFICIAL):
        raise Refused(f"{call.broker} asked for this market, so it or an official awards it (PCX Rule 6.75(f)).")
    stock.check_open()
    inputs = _input(stock, order, call)
    allocation = allocate(inputs, state.rules)
    state.lift(stock, order)
    state.out.append(ev.Awarded(state.now, stock.symbol, order.id, name, inputs, allocation))
    customers = {each.party for each in call.responses if each.customer}
    for part in allocation.parts:
        if part.how == "cancelled":
            state.finish(stock, order, "cancelled", "crowd-unfilled")
            continue
        contra: Party = as_agent(part.party, part.party) if part.party in customers else for_itself(part.party)
        if part.how == "book":
            contra = state.orders[part.party]
        trade(
            state, stock, order.side, order, contra, part.shares, part.price, part.rule, "crowd", allocation.steps,
            by=name,
        )  # fmt: skip
