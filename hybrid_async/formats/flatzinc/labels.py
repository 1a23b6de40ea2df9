"""What annotations say of where constraints came from. Those of one constraint of the user's share a label."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.labels import UNSEEN
from cython.cimports.hybrid_async.formats.flatzinc.names import Names
from cython.cimports.hybrid_async.kernel.machine import i32, i64, u8s
from cython.cimports.hybrid_async.kernel.vectors import Ints, push


class Labels:
    def __init__(self) -> None:
        self.texts, self.numbers, self.lines = Names(), Ints(), Ints()
        self.names, self.inner_names, self.steps = Ints(), Ints(), Ints()

    def __getitem__(self, label: i32) -> tuple[str, str, str, int]:
        """The fields of `origins.Label`, with the escapes of their strings."""
        if not 0 <= label < self.lines.size:
            raise IndexError(label)
        texts = self.names.at[label], self.inner_names.at[label], self.steps.at[label]
        return *[self.texts.word(text)[1:] if text >= 0 else "" for text in texts], self.lines.at[label]

    def name(self, string: u8s, size: i64) -> i32:
        return self.texts.add(string, size - 1)

    def first_step(self, string: u8s, size: i64) -> i32:
        """A path is steps such as `file|line|column|line|column|kind;`, and the first spans the user's item."""
        n_bars: cython.int = 0
        for place in range(size):
            n_bars += string[place] == ord("|")
            if n_bars == 5:
                return -1 if string[1] == ord("|") else self.texts.add(string, place)
        return -1

    def label(self, name: i32, inner_name: i32, step: i32, line: i32, is_definition: cython.bint) -> i32:
        """-1 if it has no text. Only some of an item's constraints carry its name, so the path decides."""
        key: i32 = step if step >= 0 else name if name >= 0 else inner_name
        if key < 0:
            return -1
        self.numbers.fill_to(key + 1, -1)
        if self.numbers.at[key] < 0:
            self.numbers.at[key] = self.lines.size
            push(self.names, name)
            push(self.inner_names, UNSEEN)
            push(self.steps, step)
            push(self.lines, line)
        label: i32 = self.numbers.at[key]
        if self.names.at[label] < 0:
            self.names.at[label] = name
        if inner_name >= 0 or not is_definition:
            agrees: cython.bint = self.inner_names.at[label] in (UNSEEN, inner_name)
            self.inner_names.at[label] = inner_name if agrees else -1
        return label
