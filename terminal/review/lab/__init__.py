"""The Rule Lab's model: a market and an order that can be changed freely, and put to the engine. Internal."""
