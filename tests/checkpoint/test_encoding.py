import numpy as np
import pytest

import hybrid_async as ha
from hybrid_async.model.expression import KINDS
from hybrid_async.model.parts import AssumedBounds
from hybrid_async.model.words import Vocabulary
from hybrid_async.runtime.checkpoint.decoding import decode
from hybrid_async.runtime.checkpoint.encoding import encode
from hybrid_async.runtime.checkpoint.signatures import SIGNATURES
from tests.checkpoint.models import every_kind, in_order, with_code
from tests.kernel.draw import brute_force, drawing, seeds
from tests.kernel.entries import ENTRIES


def copied(model):
    encoded = encode(model)
    copy = decode(encoded.members, encoded.functions)
    assert encode(copy).digest == encoded.digest
    return copy


def as_read():
    """With what only the readers of files set."""
    model = ha.Model()
    model.add(model.int_vars("o", 2, range(2))[0] == 1)
    model._assumptions = [0]
    model._forms["o"], model._projection, model._proved_bound = ["optional"], [1], 3
    model._assumed[1], model._hint[0] = AssumedBounds(None, 1), 1
    model._words["o"] = Vocabulary((3, ("a", "b")), {1: "one"})
    return model


def test_every_kind_of_expression_has_a_signature():
    assert SIGNATURES.keys() | {"const", "variable"} == KINDS.keys()


@pytest.mark.parametrize("name", ENTRIES)
def test_a_constraint_means_the_same_after_the_round_trip(name):
    for seed in seeds(6):
        with drawing(seed) as draw:
            draw.room = 40
            draw.model.add(ENTRIES[name](draw))
            assert brute_force(copied(draw.model)) == brute_force(draw.model)


@pytest.mark.parametrize("build", [every_kind, with_code, in_order, as_read])
def test_every_attribute_of_a_model_is_kept(build):
    model = build()
    model._built_in = ("queens", {"n": 8})
    copy = copied(model)
    # A drawing is code, and only `load` may say that a model is built in.
    for name in vars(model).keys() - {"drawing", "_built_in"}:
        assert repr(getattr(copy, name)) == repr(getattr(model, name)), name
    assert [x.domain for x in copy._variables] == [x.domain for x in model._variables]


def test_these_models_use_every_attribute():
    """A new attribute of Model fails here until it is set above, and so until it is saved."""
    used = {
        name
        for model in (every_kind(), with_code(), in_order(), as_read())
        for name, value in vars(model).items()
        if value
    }
    assert vars(ha.Model()).keys() - used <= {"drawing", "_built_in"}


def test_depth_needs_no_recursion_and_sharing_no_copies():
    model = ha.Model()
    x, y = model.int_vars("x", 2, range(3))
    deep = x
    for _ in range(5_000):
        deep = ha.minimum(deep, deep, y)
    rows = np.arange(2_000).reshape(-1, 2)
    rows.flags.writeable = False
    model.add(deep == 1, [ha.table([x, y], rows, forbidden=True) for _ in range(50)])
    assert [name for name in encode(model).members if "matrices" in name] == ["model/matrices/0"]
    assert brute_force(copied(model)) == [(1, 1), (1, 2), (2, 1)]


def test_a_variable_of_another_model_is_refused():
    model = ha.Model()
    model.add(model.bool_var("own") | ha.Model().bool_var("stray"))
    with pytest.raises(ha.InputError, match="'stray' belongs to another model"):
        encode(model)
