"""Match the NYSE quote, lean away from a position, and execute whatever needs a hand.

python quoting_robot.py B.invite
"""

import sys
from decimal import Decimal

import terminal

SIZE, MOST, STEP = 300, 2000, Decimal("0.25")  # a quarter is on the tick in cents and in sixteenths

with terminal.connect(sys.argv[1]) as seat:
    markets, positions = {}, {}
    for event in seat.events():
        try:
            match event:
                case terminal.Position():
                    positions[event.symbol] = event.shares
                case terminal.Market(state="normal") if event.symbol in seat.symbols and event.bid and event.offer:
                    markets[event.symbol] = event
                case terminal.Quote(by="NYSE") if event.symbol in seat.symbols and event.bid and event.offer:
                    held = positions.get(event.symbol, 0)
                    bid, offer = event.bid - STEP * (held > MOST), event.offer + STEP * (held < -MOST)
                    seat.send(f"quote {event.symbol} {bid}x{SIZE} {offer}x{SIZE}")
                case terminal.Order(status="manual") if event.held_by == seat.name and event.symbol in markets:
                    market = markets[event.symbol]
                    seat.send(f"execute {event.id} at {market.bid if event.side == 'sell' else market.offer}")
                case terminal.Fill():
                    print(event.time, event.buyer, "bought", event.shares, event.symbol, "at", event.price)
        except terminal.Refused as refusal:
            print("Refused:", refusal)
