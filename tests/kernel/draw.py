"""Random arguments for constraints, over so few points that brute force can try them all."""

import os
import random
from contextlib import contextmanager
from itertools import product

from hybrid_async import InputError, Model
from hybrid_async.model.checker import Checker
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import as_expr

FAR = 10**7  # a domain that reaches this far is kept as bounds alone


def seeds(default):
    """`SEEDS=7` replays one seed, `SEEDS=0:5000` hunts through many, and `SEEDS=5:5000:6` one flavour's."""
    numbers = [int(number) for number in os.environ.get("SEEDS", f"0:{default}").split(":")]
    return numbers if len(numbers) == 1 else range(*numbers)


@contextmanager
def drawing(seed, kind=None):
    """A `Draw` whose seed and model are shown with any failure."""
    draw = (kind or Draw)(seed)
    try:
        yield draw
    except BaseException as error:
        error.add_note(f"Replay with SEEDS={seed}")
        error.add_note(", ".join(f"{x.name} in {x.domain}" for x in draw.model._variables))
        for note in draw.notes:
            error.add_note(note)
        raise


def points(model):
    return product(*(variable.domain for variable in model._variables))


def value_at(point, expr):
    return Checker(Model(), point).value(expr)


def brute_force(model):
    return [point for point in points(model) if Checker(model, point).fault() is None]


class Draw:
    """The seed picks a flavour: distinct variables, awkward arguments, wide domains or extreme values."""

    FLAVOURS = ("distinct", "awkward", "wide", "distinct", "awkward", "extreme")

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.flavour = self.FLAVOURS[seed % len(self.FLAVOURS)]
        self.model = Model()
        self.notes = []
        self.room = int(os.environ.get("POINTS", 150))  # how many times larger the search space may grow
        self.far = self.pick(FAR, 2**31, 2**35)
        if self.flavour == "extreme":
            self.far = self.pick(LIMIT - 1, LIMIT - 1, LIMIT // 2 - 8, LIMIT // 8, 2**31 - 2)

    @property
    def is_far(self):
        return self.flavour in ("wide", "extreme")

    @contextmanager
    def trying(self, form):
        """Names the form in a failure. Extreme values may be refused, but never answered wrongly."""
        self.notes.append(form)
        try:
            yield
        except InputError as error:
            if not self.is_far or "2^62" not in str(error):
                raise
        self.notes.pop()

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability=0.5):
        return self.random.random() < probability

    def length(self, least=0, most=4):
        """Mostly long, sometimes as short as the constraint allows."""
        return self.random.randint(least if self.chance(0.25) else max(least, most - 1), most)

    def number(self, lo=-2, hi=3):
        if self.is_far and self.chance(0.15):
            return self._far_value()
        return self.random.randint(lo, hi)

    def numbers(self, length, lo=-2, hi=3):
        return [self.number(lo, hi) for _ in range(length)]

    def variable(self, lo=-2, hi=3, most=6):
        size = max(1, min(most, self.room, hi - lo + 1))
        if self.chance(0.3):
            size = self.random.randint(1, size)
        values = self.random.sample(range(lo, hi + 1), size)
        if self.flavour != "distinct" and self.chance(0.15):
            values[0] = self.pick(lo - 1, hi + 1, lo - 62, hi + 64)  # out of range, or in another word
        if self.is_far and self.chance():
            for place in range(self.pick(1, 1, 1, size)):
                values[place] = self._far_value()
        return self._declare(values)

    def flag(self):
        known = [x for x in self.model._variables if x.is_boolean]
        if self.flavour != "distinct" and self.chance(0.4):
            return self.pick(
                self.item() <= self.number(), as_expr(self.chance()), *known, *(~x for x in known)
            )
        return self._declare([0, 1] if self.room > 1 else [self.pick(0, 1)])

    def flags(self, length):
        return [self.flag() for _ in range(length)]

    def presences(self, length):
        return [self.flag() if self.chance(0.6) else True for _ in range(length)]

    def item(self, lo=-2, hi=3, most=6):
        """A new variable or else a constant, a repeated variable, a view or a term that may be undefined."""
        if self.flavour == "distinct" or self.chance(0.6):
            return self.variable(lo, hi, most)
        if not self.model._variables or self.chance(0.3):
            return as_expr(self.number(lo, hi))
        x = self.pick(*self.model._variables)
        return self.pick(x, x, x, x, x + 1, x - 1, -x, hi - x, 2 * x, abs(x), hi // x)

    def items(self, length, lo=-2, hi=3, spare=1):
        """Shares the room out evenly, keeping a factor of `spare` for what is drawn next."""
        return [
            self.item(lo, hi, max(2, round((self.room / spare) ** (1 / left))))
            for left in range(length, 0, -1)
        ]

    def amounts(self, length, lo=0, hi=3):
        """Durations, sizes and the like, which are mostly constants."""
        return [self.item(lo, hi, 2) if self.chance(0.3) else self.number(lo, hi) for _ in range(length)]

    def matrix(self, height, width, lo=0, hi=2):
        cells = self.items(height * width, lo, hi)
        return [cells[row * width : (row + 1) * width] for row in range(height)]

    def _far_value(self):
        return self.pick(1, 1, -1) * (self.far - self.random.randrange(3))

    def _declare(self, values):
        self.room //= len(set(values))
        return self.model.int_var(f"x{len(self.model._variables)}", values)
