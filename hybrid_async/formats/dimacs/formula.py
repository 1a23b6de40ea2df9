"""Reads the clauses of a formula straight into a flat form."""

from pathlib import Path

import cython
from cython.cimports.hybrid_async.formats.dimacs.formula import SAFE_DIGITS, is_blank
from cython.cimports.hybrid_async.formats.dimacs.lines import Lines
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64, magnitude, u8s
from cython.cimports.hybrid_async.kernel.vectors import Ints, push
from cython.cimports.hybrid_async.lowering.flat.builder import NOT, OR, Builder

from hybrid_async.errors import InputError
from hybrid_async.formats.text import let_others_act, parse_integer
from hybrid_async.model.domain import Domain
from hybrid_async.model.flat import FlatForm
from hybrid_async.model.parts import Declaration, Origin


def read_formula(path: Path, lines: Lines, n_variables: int, n_clauses: int) -> FlatForm:
    """The p line has been read."""
    formula: Formula = Formula(lines, n_variables, n_clauses)
    formula.read()
    first_lines, file = formula.first_lines.take(), str(path)
    return FlatForm(
        [Domain([(0, 1)])] * n_variables,
        {"x": Declaration(0, (n_variables,), True)},
        (),
        formula.builder.finish(),
        formula.conditions.take(),
        lambda place: Origin(None, file, int(first_lines[place])),
    )


def no_such_variable(number: int, n_variables: int) -> InputError:
    return InputError(f"there is no variable {number}: the p line declares {n_variables}")


class Formula:
    def __init__(self, lines: Lines, n_variables: i64, n_clauses: i64) -> None:
        self.lines, self.n_variables, self.n_clauses = lines, n_variables, n_clauses
        self.builder, self.padded = Builder(None, let_others_act), {}
        self.negations, self.clause, self.conditions, self.first_lines = Ints(), Ints(), Ints(), Ints()
        self.negations.fill_to(n_variables, -1)

    def read(self) -> cython.int:
        lines: Lines = self.lines
        while lines.start_line():
            if self.read_plain_words():
                continue
            if lines.number == lines.n_started:  # the rest of a line of literals
                words = lines.rest().split()
            else:
                words = lines.words()
                if words[:1] == ["%"]:  # SATLIB's end mark
                    break
            for word in words:
                self.add_word(word)
        if self.clause.size:  # the last 0 may be left out
            self.end_clause()
        if self.conditions.size < self.n_clauses:
            raise InputError(f"the file ends after {self.conditions.size} of its {self.n_clauses} clauses")
        for words in lines:
            if words != ["0"]:
                raise InputError("there is text after the end mark '%'")
        return 0

    def read_plain_words(self) -> cython.int:
        """Reads on while the line holds integers as programs write them. True if that was all of it."""
        lines: Lines = self.lines
        text: u8s = lines.text
        at: i64 = lines.at
        while True:
            spend(1)
            while is_blank(text[at]):
                at += 1
            lines.at = at
            if text[at] == ord("\n") or not text[at]:
                lines.at += text[at] != 0
                return True
            negative: cython.bint = text[at] == ord("-")
            at += negative
            first: i64 = at
            number: i64 = 0
            while ord("0") <= text[at] <= ord("9") and at < first + SAFE_DIGITS:
                number = 10 * number + (text[at] - ord("0"))
                at += 1
            is_padded: cython.bint = text[first] == ord("0") and at > first + 1
            if at == first or is_padded or not (is_blank(text[at]) or text[at] == ord("\n") or not text[at]):
                return False
            lines.number = lines.n_started
            self.add_literal(-number if negative else number)

    def add_word(self, word: str) -> cython.int:
        number = parse_integer(word)
        if abs(number) > self.n_variables:
            raise no_such_variable(abs(number), self.n_variables)
        if not number or not word.startswith("-0"):
            return self.add_literal(number)
        if word not in self.padded:  # each spelling has its own node, and a model's digest depends on that
            variable: i32 = number
            self.padded[word] = self.builder.add(NOT, cython.address(variable), 1)
        return self.add_node(self.padded[word])

    def add_literal(self, number: i64) -> cython.int:
        if not number:
            return self.end_clause()
        if magnitude(number) > self.n_variables:
            raise no_such_variable(magnitude(number), self.n_variables)
        node: i32 = ~(magnitude(number) - 1)
        if number < 0:
            if self.negations.at[~node] < 0:
                self.negations.at[~node] = self.builder.add(NOT, cython.address(node), 1)
            node = self.negations.at[~node]
        return self.add_node(node)

    def add_node(self, node: i32) -> cython.int:
        if not self.clause.size:
            self.clause_line = self.lines.number
        return push(self.clause, node)

    def end_clause(self) -> cython.int:
        if self.conditions.size == self.n_clauses:
            raise InputError(f"there are more clauses than the {self.n_clauses} that the p line declares")
        push(self.conditions, self.builder.add(OR, self.clause.at, self.clause.size))
        push(self.first_lines, self.clause_line if self.clause.size else self.lines.number)
        self.clause.size = 0
        return 0
