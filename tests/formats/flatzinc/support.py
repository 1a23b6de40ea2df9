"""Reading FlatZinc from a string, and solving a small model with the checker alone."""

import re

from hybrid_async import Model
from hybrid_async.formats.flatzinc import parse, translate
from hybrid_async.model.checker import Checker
from tests.formats.brute_force import solutions


def parsed(text):
    return parse([bytearray(text.encode())])


def model_of(text):
    model = Model()
    translate(parsed(text), model, lambda label: None)
    return model


def brute_force(model):
    """Each solution's output values, in the order declared, and its objective."""
    shown = [index for each in model._declarations.values() if each.output for index in each.indices]
    for point in solutions(model):
        yield tuple(point[index] for index in shown), Checker(model, point).objective()


def solutions_of(text):
    return {values for values, _ in brute_force(model_of(text))}


def stated(model):
    return [repr(constraint.condition) for constraint in model._constraints]


def mutated(text, rng):
    tokens = re.findall(r"\w+|\.\.|::|\s+|.", text)
    for _ in range(rng.randint(1, 2)):
        place = rng.randrange(len(tokens))
        strange = ["", "0", "-1", "[]", "{}", "1..0", "2" * 18, "1.5", "é", "'q'", str(list(range(70)))]
        tokens[place] = rng.choice(rng.choice([tokens, strange])) + rng.choice(["", "", tokens[place]])
    return "".join(tokens)
