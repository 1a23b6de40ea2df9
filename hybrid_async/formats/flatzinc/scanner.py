"""Finds FlatZinc's items and tokens in a stream of text, holding little more than one item at a time."""

from collections.abc import Iterable

import cython
from cython.cimports.hybrid_async.formats.flatzinc.scanner import (
    COMMA,
    DIGIT,
    HEXADECIMAL,
    LETTER,
    MINUS,
    OCTAL,
    SPACE,
    WORDY,
)
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i64, u8, u8s
from cython.cimports.libc.string import strcspn

from hybrid_async.errors import InputError

ASCII_END = cython.declare(u8, 128)


def classes_of(character: str) -> u8:
    wordy = character.isalnum() or character == "_"
    return (
        SPACE * character.isspace()
        | LETTER * (wordy and not character.isdecimal())
        | WORDY * wordy
        | DIGIT * (character in "0123456789")
        | HEXADECIMAL * (character in "0123456789abcdefABCDEF")
        | OCTAL * (character in "01234567")
        | MINUS * (character == "-")
        | COMMA * (character == ",")
    )


CLASSES = cython.declare(u8[256])
CLASSES[:] = [classes_of(chr(code)) if code < ASCII_END else 0 for code in range(256)]


class Scanner:
    def __init__(self, chunks: Iterable[bytearray]) -> None:
        """The chunks are as `text.utf8_lines` gives them."""
        self.chunks, self.data = iter(chunks), bytearray()
        self.text = self.data
        self.line = self.unread_line = 1

    def next_item(self) -> cython.int:
        """Whether there is one."""
        self.line = self.unread_line
        if not self.skip_to_item():
            return False
        at: i64 = self.start
        while True:
            spend(1)
            at = self.find(at, b";\"'%\n")
            mark: u8 = self.text[at]
            if mark == ord(";"):
                self.end, self.unread = at, at + 1
                return True
            if mark == ord("\n"):
                self.unread_line += 1
                at += 1
            elif mark == ord("%"):
                at = self.find(at, b"\n")
            elif mark:
                at = self.quote_end(at)
                if not at:
                    raise InputError("a quotation mark is never closed")
            else:
                at -= self.start
                if not self.refill():
                    raise InputError("this item lacks its final ';'")

    def skip_to_item(self) -> cython.int:
        while True:
            spend(1)
            self.start = self.skip(self.unread, SPACE)
            for at in range(self.unread, self.start):
                self.unread_line += self.text[at] == ord("\n")
            if self.text[self.start]:
                self.line = self.unread_line
                if self.text[self.start] != ord("%"):
                    return True
                self.unread = self.find(self.start, b"\n")
            elif self.refill():
                self.unread = 0
            else:
                return False

    def refill(self) -> cython.int:
        """Drops what is before the item, and reads on. False at the end of the file."""
        chunk = next(self.chunks, None)
        if chunk is None:
            return False
        if self.start == len(self.data):
            self.data = chunk
        else:
            del self.data[: self.start]
            self.data += chunk
        self.text, self.start = self.data, 0
        return True

    def skip(self, at: i64, classes: u8) -> i64:
        """Past the characters of these classes."""
        text: u8s = self.text
        while True:
            while CLASSES[text[at]] & classes:
                at += 1
            after: i64 = at if text[at] < ASCII_END else self.wide_end(at, classes)
            if after == at:
                return at
            at = after

    def wide_end(self, at: i64, classes: u8) -> i64:
        """Past a character that is not ASCII, if it is of these classes or they are 0."""
        spend(1)
        end: i64 = at + 1
        while self.text[end] & 0xC0 == 0x80:  # UTF-8's continuation bytes
            end += 1
        return end if not classes or classes_of(self.piece(at, end)) & classes else at

    def blank_end(self, at: i64) -> i64:
        while True:
            at = self.skip(at, SPACE)
            if self.text[at] != ord("%"):
                return at
            spend(1)
            at = self.find(at, b"\n")

    def token_end(self, at: i64) -> i64:
        """A call's name takes its bracket with it, and a list of plain words is one token."""
        text: u8s = self.text
        first: u8 = text[at]
        end: i64
        if CLASSES[first] & LETTER or (first >= ASCII_END and self.wide_end(at, LETTER) > at):
            end = self.skip(at, WORDY)
            return end + (text[end] == ord("("))
        if first == ord("["):
            end = self.skip(at + 1, WORDY | SPACE | MINUS | COMMA)
            return end + 1 if text[end] == ord("]") else at + 1
        if first == ord(":"):
            return at + 1 + (text[at + 1] == ord(":"))
        if first in b"\"'":
            return max(self.quote_end(at), at + 1)
        end = self.number_end(at)
        if end == at:
            return at + 1 if first < ASCII_END else self.wide_end(at, 0)
        dots: i64 = self.skip(end, SPACE)
        if text[dots] == ord(".") and text[dots + 1] == ord("."):
            second: i64 = self.skip(dots + 2, SPACE)
            last: i64 = self.number_end(second)
            return last if last > second else end
        return end

    def number_end(self, at: i64) -> i64:
        """`at`, if no number starts there."""
        text: u8s = self.text
        end: i64 = at + (text[at] in b"+-")
        if not CLASSES[text[end]] & DIGIT:
            return at
        base: u8 = HEXADECIMAL if text[end + 1] == ord("x") else OCTAL if text[end + 1] == ord("o") else 0
        if base and text[end] == ord("0") and CLASSES[text[end + 2]] & base:
            end = self.skip(end + 2, base)
        else:
            end = self.skip(end, DIGIT)
        if text[end] == ord(".") and CLASSES[text[end + 1]] & DIGIT:
            end = self.skip(end + 1, DIGIT)
        if text[end] in b"eE":
            exponent: i64 = end + 1 + (text[end + 1] in b"+-")
            if CLASSES[text[exponent]] & DIGIT:
                end = self.skip(exponent, DIGIT)
        return end

    def quote_end(self, at: i64) -> i64:
        """Past a string or a quoted name. 0 if it is not closed on its line."""
        end: i64
        if self.text[at] == ord("'"):
            end = self.find(at + 1, b"'\n")
            return end + 1 if self.text[end] == ord("'") and end > at + 1 else 0
        end = self.find(at + 1, b'"\\\n')
        while self.text[end] == ord("\\") and self.text[end + 1] and self.text[end + 1] != ord("\n"):
            end = self.find(end + 2, b'"\\\n')
        return end + 1 if self.text[end] == ord('"') else 0

    def find(self, at: i64, marks: cython.p_const_char) -> i64:
        """The next of these marks, or the end of the data."""
        return at + strcspn(cython.cast(cython.p_char, self.text + at), marks)

    def is_name(self, start: i64, end: i64) -> cython.int:
        text: u8s = self.text
        if text[start] == ord("'"):
            return end - start > 2
        at: i64 = start
        while at < end and CLASSES[text[at]] & WORDY:
            at += 1
        if at < end:
            return text[at] >= ASCII_END and self.piece(start, end).isidentifier()
        return end > start and CLASSES[text[start]] & LETTER != 0

    def piece(self, start: i64, end: i64) -> str:
        return self.text[start:end].decode("utf-8")
