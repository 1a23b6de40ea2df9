"""The items differ, to domain consistency (Régin 1994, explained as by Downing, Feydy and Stuckey 2012). Redundant.

An item points at the items that are matched to its other values. A strongly connected component that reaches no
unmatched value is a Hall set, so no item outside can take its values. The reason is that its items have no others.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.constraints.matching import Item, Option
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOWEST, Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import FALSE, NONE, NOTED, Trail, because, imply
from cython.cimports.hybrid_async.kernel.machine import i32


class Matching(Explainer):
    def __init__(self, trail: Trail, items: Sequence[Sequence[tuple[int, int]]], n_values: i32) -> None:
        """An item is its options: the number of a value, and the literal that it takes it. One of them holds."""
        Explainer.__init__(self, trail, SLOWEST)
        flat = [option for options in items for option in options]
        self.options = cython.cast(cython.pointer[Option], self.allocate(len(flat), cython.sizeof(Option)))
        self.items = cython.cast(cython.pointer[Item], self.allocate(len(items), cython.sizeof(Item)))
        self.holders, self.stack = self.copy_i32([NONE] * n_values), self.new_i32(len(items))
        self.size, self.redundant = len(items), True
        place: i32
        for place, (value, literal) in enumerate(flat):
            self.options[place] = Option(value, literal)
            self.watched_literals.append(literal ^ 1)
        end: i32 = 0
        for place in range(self.size):
            self.items[place] = Item(end, end + len(items[place]), NONE, 0, 0, NONE, NONE, False)
            end = self.items[place].end

    def propagate(self) -> cython.bint:
        for number in range(self.size):
            item = self.items + number
            if item.matched != NONE and self.trail.truth[self.options[item.matched].literal] < 0:
                self.holders[self.options[item.matched].value], item.matched = NONE, NONE
        for number in range(self.size):
            if self.items[number].matched != NONE:
                continue
            for other in range(self.size):
                self.items[other].root = NONE
            self.trail.work += self.size
            if not self.augment(number):
                return imply(self.trail, FALSE, NOTED, self.note_hall_set(0))
        for number in range(self.size):
            item = self.items + number
            item.number, item.root, item.reason, item.escapes = 0, NONE, NONE, False
        self.n_visited = self.n_stacked = 0
        self.trail.work += 4 * self.size
        for number in range(self.size):
            if not self.items[number].number and not self.visit(number):
                return False
        return True

    def augment(self, number: i32) -> cython.bint:
        """The items that it tries get the root 0. If it fails, they outnumber their values."""
        item = self.items + number
        item.root = 0
        self.trail.work += 2 * (item.end - item.first)
        for displacing in range(2):
            for place in range(item.first, item.end):
                option: Option = self.options[place]
                holder: i32 = self.holders[option.value]
                if self.trail.truth[option.literal] >= 0 and (
                    holder == NONE
                    or (displacing and self.items[holder].root == NONE and self.augment(holder))
                ):
                    item.matched, self.holders[option.value] = place, number
                    return True
        return False

    def visit(self, number: i32) -> cython.bint:
        item = self.items + number
        self.n_visited += 1
        item.number = item.low = self.n_visited
        self.stack[self.n_stacked] = number
        self.n_stacked += 1
        self.trail.work += item.end - item.first
        for place in range(item.first, item.end):
            option: Option = self.options[place]
            if self.trail.truth[option.literal] < 0:
                continue
            holder: i32 = self.holders[option.value]
            if holder == NONE:
                item.escapes = True
                continue
            other = self.items + holder
            if not other.number and not self.visit(holder):
                return False
            if other.root == NONE:
                item.low, item.escapes = min(item.low, other.low), item.escapes or other.escapes
            elif self.items[other.root].escapes:
                item.escapes = True
            else:
                if self.items[other.root].reason == NONE:
                    self.items[other.root].reason = self.note_hall_set(other.root)
                if not imply(self.trail, option.literal ^ 1, NOTED, self.items[other.root].reason):
                    return False
        while item.low == item.number and item.root == NONE:
            self.n_stacked -= 1
            member = self.items + self.stack[self.n_stacked]
            member.root, item.escapes = number, item.escapes or member.escapes
        return True

    def note_hall_set(self, root: i32) -> i32:
        """That the items with this root have no values but those that they are matched to."""
        for number in range(self.size):
            item = self.items + number
            for place in range(item.first, item.end if item.root == root else 0):
                holder: i32 = self.holders[self.options[place].value]
                if holder == NONE or self.items[holder].root != root:
                    because(self.trail, self.options[place].literal ^ 1)
        self.trail.work += self.size
        return self.trail.note_premises()
