"""A seeded simulation of three tablets, a camp laptop and a server, on the product's own code.

`stories` makes up what happens, `world` acts it out, `model` works out what the crews' deeds add up to,
and `oracle` holds every copy to that. Run `python -m tests.simulation --help`.
"""
