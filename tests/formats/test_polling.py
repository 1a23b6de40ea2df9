"""A compiled reader keeps calling plain Python, which is where Ctrl-C and other threads get their turn."""

import sys

import pytest

from hybrid_async import load
from hybrid_async.formats.text import let_others_act

N = 200_000


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("items.fzn", "var 1..3: x;" + "constraint int_le(x, 2);" * N + "solve satisfy;"),
        ("row.fzn", f"var 1..3: x; constraint int_lin_le([{'1,' * N}], [{'x,' * N}], 5); solve satisfy;"),
        ("array.fzn", f"array [1..{N}] of var bool: b; solve satisfy;"),
        ("line.cnf", "p cnf 1 1\n" + "1 " * N),
    ],
    ids=lambda each: each[:9],
)
def test_it_does_so_even_within_one_line(write, name, text):
    path, polls = write(name, text), []
    sys.setprofile(lambda frame, event, _: event == "call" and polls.append(frame.f_code))
    try:
        load(path)
    finally:
        sys.setprofile(None)
    assert polls.count(let_others_act.__code__) >= N // 10_000
