"""What a what-if has shown: the selected piece, the cost, the pins, and what moved."""

from itertools import islice

from rich.style import Style

from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.side_run import SideRun
from hybrid_async.tui.widgets.lines import Lines, entitle
from hybrid_async.tui.widgets.piece_board import PieceBoard
from hybrid_async.tui.words import CONFLICT_MARK, PIN_MARK, counted, folded, printable


class Findings(Lines):
    def __init__(self, side: SideRun, board: PieceBoard) -> None:
        super().__init__(side.main)
        self._side, self._board = side, board

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        def text(words: str, style: Style) -> list[Line]:
            return [[(each, style)] for each in folded(printable(words), width)] if words else []

        side, piece, conflict = self._side, self._board.piece, self._side.conflict
        entitle(self, "What if", "arrows or tab: select")
        headline, sureness = side.verdict()
        lines = [*text(f"▸ {piece.name} = {piece.text}" if piece else "", palette.strong), []]
        lines += text(
            headline, palette.bad if conflict is not None else palette.good if side.live else palette.text
        )
        lines += [*text(sureness, palette.muted), []]
        blamed = {id(pin) for pin in conflict or ()}
        for pin in sorted(side.pins, key=lambda each: id(each) not in blamed):
            is_blamed = id(pin) in blamed
            lines += text(
                f"{CONFLICT_MARK if is_blamed else PIN_MARK} {pin.text}",
                palette.bad if is_blamed else palette.warning,
            )
        if side.live and self._board.scene.before:
            changes = self._board.changes
            lines += [[], *text(f"{counted(len(changes), 'change')} in this view", palette.muted)]
            for name, (old, new) in islice(changes.items(), height):
                lines += text(f"{name}: {_move(old, new)}", palette.text)
        return lines if len(lines) <= height else [*lines[: height - 1], [("…", palette.muted)]]


def _move(old: str, new: str) -> str:
    """A task that stays on its machine names it once."""
    before, _, place = old.partition(" on ")
    return f"{before if place and new.endswith(f' on {place}') else old} → {new}"
