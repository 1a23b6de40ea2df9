"""An <instance>: its sections, and the blocks, groups and slides that hold its constraints."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from hybrid_async.collector import collector_paused
from hybrid_async.errors import InputError
from hybrid_async.formats.text import (
    check_parameters,
    error_at,
    plain_name,
    quoted,
    read_text,
)
from hybrid_async.formats.xcsp3 import comparison, connection, counting, generic, languages, packing
from hybrid_async.formats.xcsp3.items import Item, as_terms, defined
from hybrid_async.formats.xcsp3.objective import read_objectives
from hybrid_async.formats.xcsp3.operators import truth
from hybrid_async.formats.xcsp3.parts import Part, Parts, Reader
from hybrid_async.formats.xcsp3.scope import Scope, tokenize
from hybrid_async.formats.xcsp3.tree import LineError, Node, located, parse
from hybrid_async.formats.xcsp3.variables import Variables
from hybrid_async.model.expression import Expr
from hybrid_async.model.logic import Comparison, all_of
from hybrid_async.model.model import Model
from hybrid_async.model.origins import Origin

READERS: dict[str, Reader] = {
    tag: reader
    for family in (generic, languages, comparison, counting, connection, packing)
    for tag, reader in family.READERS.items()
}


@collector_paused()
def read(path: Path, parameters: Mapping[str, object]) -> Model:
    check_parameters(parameters, ())
    model = Model(plain_name(path).stem)
    try:
        _read_instance(parse(read_text(path)), Scope(Variables(model)), str(path))
    except LineError as error:
        raise error_at(path, error.line, error) from None
    return model


def _read_instance(root: Node, scope: Scope, file: str) -> None:
    sections = _sections(root)
    scope.variables.declare(sections["variables"])
    if "constraints" in sections:
        _read_constraints(sections["constraints"], scope, file)
    if "objectives" in sections:
        read_objectives(sections["objectives"], scope)
    scope.variables.fix_unmentioned()


def _sections(root: Node) -> dict[str, Node]:
    if root.tag != "instance" or root.attributes.get("format") != "XCSP3":
        cause = 'XML that does not start with <instance format="XCSP3">, such as XCSP 2, is not supported'
        raise LineError(root.line, cause)
    if (framework := root.attributes.get("type", "CSP")) not in ("CSP", "COP"):
        raise LineError(root.line, f"the type {quoted(framework)} is not supported: only CSP and COP are")
    root.allow_attributes(("format", "type"))
    sections: dict[str, Node] = {}
    for node in root.elements():
        if node.tag not in ("variables", "constraints", "objectives", "annotations") or node.tag in sections:
            raise node.misplaced(root)
        sections[node.tag] = node
    if "variables" not in sections:
        raise LineError(root.line, "<instance> needs <variables>")
    return sections


def _read_constraints(section: Node, scope: Scope, file: str) -> None:
    waiting = [(section, Origin(None, file, None))]
    while waiting:
        node, around = waiting.pop()
        origin = _origin(node, around)
        try:
            if node is section or node.tag == "block":
                node.allow_attributes()
                waiting += [(child, origin) for child in reversed(node.elements())]
            elif node.tag == "group":
                _read_group(node, scope, origin)
            elif node.tag == "slide":
                _read_slide(node, scope, origin)
            else:
                _Template(node, scope, origin).post(node)
        except InputError as error:
            raise located(error, node.line) from None


def _origin(node: Node, around: Origin) -> Origin:
    """An element with neither an id nor a note has the name of the one around it."""
    return Origin(
        node.attributes.get("id") or node.attributes.get("note") or around.name, around.file, node.line
    )


class _Template:
    """A constraint, which a group or a slide posts once for each set of arguments."""

    def __init__(self, node: Node, scope: Scope, around: Origin) -> None:
        if node.tag not in READERS:
            raise LineError(node.line, f"the constraint <{node.tag}> is not supported")
        self.parts = Parts(scope, node)
        self._origin = _origin(node, around)
        self._checked = False

    def post(self, place: Node) -> None:
        """Add the constraint to the model, named for the element that it comes from."""
        parts = self.parts
        conditions = READERS[parts.node.tag](parts)
        if parts.node.attributes:
            conditions = self._reified(conditions)
        if not self._checked:
            parts.refuse_unread()
            self._checked = True
        origin = _origin(place, self._origin)
        label = f"{origin.name or f'<{parts.node.tag}>'} at line {place.line}"
        parts.scope.variables.model._add((conditions,), label, None, origin)

    def _reified(self, conditions: Expr | list[Expr]) -> Expr | list[Expr]:
        for attribute in ("reifiedBy", "hreifiedFrom", "hreifiedTo"):
            if name := self.parts.whole.attribute(attribute, ""):
                flags = as_terms(self.parts.scope.items(tokenize(name)))
                if len(flags) != 1 or not flags[0].is_boolean:
                    raise InputError(f"{attribute} must name one 0/1 variable, not {quoted(name)}")
                flag, holds = truth(flags[0]), all_of(conditions)
                if attribute == "reifiedBy":
                    return Comparison((flag, holds), "==")
                return flag.implies(holds) if attribute == "hreifiedFrom" else holds.implies(flag)
        return conditions


def _read_group(group: Node, scope: Scope, origin: Origin) -> None:
    group.allow_attributes()
    if len(group.elements()) < 2 or group.children[0].tag == "args":
        raise InputError("<group> needs a constraint, and then <args>")
    template = _Template(group.children[0], scope, origin)
    named, takes_more = template.parts.parameters()
    template.parts.check_room(len(group.children) - 1)
    for node in group.children[1:]:
        if node.tag != "args":
            raise node.misplaced(group)
        node.allow_attributes()
        try:
            arguments = defined(scope.items(tokenize(node.leaf_text())))
            if len(arguments) < named or (len(arguments) > named and not takes_more):
                more = " or more" if takes_more else ""
                raise InputError(f"<args> has {len(arguments)} items, but its template takes {named}{more}")
            template.parts.take(arguments, named)
            template.post(node)
        except InputError as error:
            raise located(error, node.line) from None


def _read_slide(slide: Node, scope: Scope, origin: Origin) -> None:
    if len(slide.elements()) < 2 or slide.children[-1].tag == "list":
        raise InputError("<slide> needs <list>, and then a constraint")
    template = _Template(slide.children.pop(), scope, origin)
    parts = Parts(scope, slide)
    named, _ = template.parts.parameters()
    lists = parts.all("list")
    widths = [part.number("collect", max(named, 1) if len(lists) == 1 else 1) for part in lists]
    if sum(widths) < named:
        raise InputError(f"<slide> collects {sum(widths)} items, but its template takes {named}")
    for arguments in _windows(template.parts, lists, widths, parts.whole.flag("circular")):
        template.parts.take(arguments, named)
        template.post(slide)
    parts.refuse_unread()


def _windows(
    template: Parts, lists: list[Part], widths: list[int], circular: bool
) -> Iterator[Sequence[Item]]:
    rows, steps = [part.terms() for part in lists], [part.number("offset", 1) for part in lists]
    if min(steps + widths) < 1:
        raise InputError("in <slide>, offset and collect must be positive")
    count = len(range(0, len(rows[0]) - (0 if circular else widths[0] - 1), steps[0]))
    template.scope.spend(count * sum(widths))
    template.check_room(count)
    for row, step, width in zip(rows, steps, widths, strict=True):
        if count and len(row) < (1 if circular else (count - 1) * step + width):
            raise InputError(f"a list of <slide> is too short for its {count} constraints")
    for turn in range(count):
        yield [
            row[(turn * step + place) % len(row)]
            for row, step, width in zip(rows, steps, widths, strict=True)
            for place in range(width)
        ]
