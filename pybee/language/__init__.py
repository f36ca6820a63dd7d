"""The BEE language: its constraints, their meanings, and programs made of them."""
