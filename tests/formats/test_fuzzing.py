"""The compiled readers on damaged files. `make test-checked` runs this under the sanitizers.

`SEEDS=7` replays one seed, and `SEEDS=0:100000` hunts through many.
"""

import random
import re

import pytest

from hybrid_async import InputError, load
from hybrid_async.formats import text
from tests.formats.flatzinc.random_flatzinc import random_case
from tests.formats.flatzinc.samples import SAMPLES
from tests.kernel.draw import seeds

FORMULAS = [
    "c f\np cnf 3 3\n1 -2 0\n2 3\n0 -1 0\n%\n0\n",
    "c p show 1 2 0\np cnf 12 4\n-1\t+2 -012 0 -12 -01 0\nc ind 3 0\n\n 10 -11 00\n-1 -01 5",
]
HUGE = [str(number) for bits in (20, 31, 60, 61, 62, 63) for number in (2**bits - 1, 2**bits, 1 - 2**bits)]
ODD = [
    *(
        "",
        "0",
        "1",
        "-1",
        "-0",
        "007",
        "9" * 18,
        "9" * 30,
        "0x",
        "0x1F",
        "0o8",
        "1e5",
        "1.5",
        "1..0",
        "-3..3",
    ),
    *(
        "[]",
        "{}",
        "{1,5}",
        "[1]",
        "[[1]]",
        "[1,,2]",
        "[1 2]",
        "'q'",
        '"s"',
        "int",
        "bool",
        "var",
        "true",
        "::",
    ),
    *"()[]{}\"'\\%;:=,.-+\n\r\0\x1c\xa0\u2003é٣²℘\U0001d7d8",
]
TOKEN = re.compile(r"\w+|\.\.|::|\s+|.")


def mutant(sample, rng):
    """Most changes keep a token's kind, so that the file gets past the parser."""
    tokens = TOKEN.findall(sample)
    for _ in range(rng.choice([1, 1, 2, 4])):
        place = rng.randrange(len(tokens))
        numbers = [each for each, token in enumerate(tokens) if token.isdigit()]
        match rng.randrange(6):
            case 0 | 1 if numbers:
                tokens[rng.choice(numbers)] = rng.choice(rng.choice([HUGE, "0123459"]))
            case 2:
                alike = [each for each in tokens if len(each) == len(tokens[place])]
                tokens[place] = rng.choice(alike)
            case 3:
                tokens[place] = rng.choice(ODD) + rng.choice(["", tokens[place]])
            case 4:
                tokens[place] = rng.choice(tokens) + rng.choice(["", tokens[place]])
            case _:
                return re.sub(
                    r"var -?\d\.\.-?\d", "var int", "".join(tokens), count=rng.randrange(3)
                ).encode()
    data = bytearray("".join(tokens).encode())
    if data and rng.random() < 0.15:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.08 else data


def flatzinc(rng):
    return rng.choice(SAMPLES) if rng.random() < 0.7 else random_case(rng.randrange(10**6)).text


def outcome(path):
    """The error, or all that the model holds."""
    try:
        model = load(path)
    except InputError as error:
        return str(error)
    constraints = [(repr(each.condition), each.origin) for each in model._constraints]
    return constraints, [(each.name, each.domain) for each in model._variables[:100]]


@pytest.mark.parametrize(
    ("name", "sample"), [("a.fzn", flatzinc), ("a.cnf", lambda rng: rng.choice(FORMULAS))], ids=["fzn", "cnf"]
)
def test_a_damaged_file_gives_one_model_or_clear_error_however_it_is_cut(write, monkeypatch, name, sample):
    tried, n_read = seeds(600), 0
    for seed in tried:
        rng = random.Random(seed)
        path = write(name, mutant(sample(rng), rng))
        whole = outcome(path)
        with monkeypatch.context() as patch:
            patch.setattr(text, "_CHUNK", rng.randint(4, 40))
            assert outcome(path) == whole, f"Replay with SEEDS={seed}"
        if isinstance(whole, str):
            assert re.match(rf"{re.escape(str(path))}(:[1-9]\d*: \S|: its UTF)", whole), f"SEEDS={seed}"
        else:
            n_read += 1
    assert len(tried) < 100 or 0.1 < n_read / len(tried) < 0.9
