"""<objectives>: expressions to minimize or maximize, in order of priority."""

from collections.abc import Callable

from hybrid_async.errors import InputError
from hybrid_async.formats.xcsp3.counting import weighted_sum
from hybrid_async.formats.xcsp3.operators import product
from hybrid_async.formats.xcsp3.parts import Parts, same_length
from hybrid_async.formats.xcsp3.scope import Scope
from hybrid_async.formats.xcsp3.tree import LineError, Node, located
from hybrid_async.model.arithmetic import maximum, minimum
from hybrid_async.model.constraints.n_values import n_values
from hybrid_async.model.expression import Expr, as_expr
from hybrid_async.model.parts import Objective

_AGGREGATES: dict[str, Callable[[list[Expr]], Expr]] = {
    "product": product,
    "minimum": minimum,
    "maximum": maximum,
    "nValues": n_values,
}


def read_objectives(section: Node, scope: Scope) -> None:
    section.allow_attributes(("combination",))  # which says nothing about a single objective
    objectives: list[Objective] = []
    for place, node in enumerate(section.elements()):
        if node.tag not in ("minimize", "maximize"):
            raise node.misplaced(section)
        if place and section.attributes.get("combination") != "lexico":
            raise LineError(node.line, 'several objectives are not supported without combination="lexico"')
        parts = Parts(scope, node)
        try:
            objectives += [Objective(as_expr(each), node.tag == "maximize") for each in _expressions(parts)]
        except InputError as error:
            raise located(error, node.line) from None
        parts.refuse_unread()
    if objectives:
        scope.variables.model._set_objectives(objectives)


def _expressions(parts: Parts) -> list[Expr]:
    kind = parts.whole.attribute("type", "expression", ("expression", "sum", "lex", *_AGGREGATES))
    if kind == "expression":
        return [parts["list"].term()]
    terms = parts["list"].terms()
    if kind == "sum":
        return [weighted_sum(parts, terms)]
    if "coeffs" in parts:
        coefficients = parts["coeffs"].values()
        same_length(list=terms, coeffs=coefficients)
        terms = [product(pair) for pair in zip(terms, coefficients, strict=True)]
    if kind == "lex" and not terms:
        raise InputError("a lex objective needs at least one term")
    return terms if kind == "lex" else [_AGGREGATES[kind](terms)]
