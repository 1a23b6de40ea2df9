"""The Python part of a linear relaxation: `rounds` sets it up and asks for `cuts`, and `separation` picks them."""
