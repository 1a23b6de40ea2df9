"""The lines of a DIMACS file, and what its comments say."""

from collections.abc import Iterable, Iterator

import cython
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i64
from cython.cimports.libc.string import strcspn


class Lines:
    """The words of each line that is neither blank nor a comment."""

    def __init__(self, chunks: Iterable[bytearray]) -> None:
        """The chunks are as `text.utf8_lines` gives them."""
        self.chunks, self.data = iter(chunks), bytearray()
        self.text, self.number, self.shown = self.data, 1, []

    def __iter__(self) -> Iterator[list[str]]:
        return self

    def __next__(self) -> list[str]:
        while self.start_line():
            if words := self.words():
                return words
        raise StopIteration

    def start_line(self) -> cython.int:
        """False at the end of the file."""
        while not self.text[self.at]:
            chunk = next(self.chunks, None)
            if chunk is None:
                return False
            self.data, self.at = chunk, 0
            self.text = self.data
        self.n_started += 1
        return True

    def rest(self) -> str:
        """Reads to the end of the line."""
        end: i64 = self.at + strcspn(cython.cast(cython.p_char, self.text + self.at), b"\n")
        rest = self.text[self.at : end].decode("utf-8")
        self.at = end + (self.text[end] != 0)
        return rest

    def words(self) -> list:
        """Reads the line that was started. A comment has none."""
        words = self.rest().split()
        spend(1 + len(words))
        if not words:
            return words
        if words[0][0] not in "cC":
            self.number = self.n_started
            return words
        if words[1:3] == ["p", "show"]:
            self.shown.append((self.n_started, words[3:]))
        elif words[1:2] == ["ind"] and words[len(words) - 1] == "0" and all(map(str.isdigit, words[2:])):
            self.shown.append((self.n_started, words[2:]))  # the older spelling, unless it is plain prose
        elif words[1:3] == ["p", "weight"]:
            self.weighted = True
        return []
