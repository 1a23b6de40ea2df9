"""The clauses that workers have sent, until the others have had them. Losing one loses no solution."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from itertools import islice

from hybrid_async.strategies.learning import Lemmas

MOST_ROWS = 200_000  # 3 MB


class Library:
    def __init__(self) -> None:
        self.saved: list[Lemmas] = []  # from a checkpoint, for every worker that starts
        self._recent: deque[tuple[int, Lemmas]] = deque()  # each with its author's rank
        self._n_dropped = self._n_rows = 0

    @property
    def recent(self) -> list[Lemmas]:
        return [lemmas for _, lemmas in self._recent]

    def add(self, author: int, news: Iterable[Lemmas]) -> None:
        for lemmas in news:
            self._recent.append((author, lemmas))
            self._n_rows += len(lemmas.rows)
        while self._n_rows > MOST_ROWS and len(self._recent) > 1:
            self._n_rows -= len(self._recent.popleft()[1].rows)
            self._n_dropped += 1

    def news(self, reader: int, place: int | None) -> tuple[tuple[Lemmas, ...], int]:
        """What a worker has not had, and its next place. A new learner has the place None."""
        end = self._n_dropped + len(self._recent)
        if place is None:
            return (*self.saved, *self.recent), end
        unread = islice(reversed(self._recent), end - place)
        return tuple([lemmas for author, lemmas in unread if author != reader][::-1]), end
