"""A run's profile as text."""

from hybrid_async.cli import drawing
from hybrid_async.errors import plain
from hybrid_async.runtime.result import Profile, Share

MOST_CONSTRAINTS, MOST_PARTS = 20, 3
LEAST_FOR_PARTS = 0.1  # of the time that all constraints take


def lines(profile: Profile) -> list[str]:
    """The name comes last, so that it is never cut."""
    if not profile.constraints:
        return [profile.outlook, "The run was too short for a profile."]
    in_constraints = sum(each.time for each in profile.constraints)
    rows = [("Time", "Prunings", "Conflicts", "Constraint")]
    for each in profile.constraints[:MOST_CONSTRAINTS]:
        rows.append(_row(each, plain(getattr(each.name, "located", each.name))))
        if each.n_parts > 1 and each.time > LEAST_FOR_PARTS * in_constraints:
            rows += [_row(part, f"  {plain(part.name)}") for part in each.parts[:MOST_PARTS]]
    figures = drawing.table([row[:3] for row in rows], left=0)
    table = [f"  {numbers}  {row[3]}" for numbers, row in zip(figures, rows, strict=True)]
    more = ["  and others (--json has more)"] * (len(profile.constraints) > MOST_CONSTRAINTS)
    rest = f"The other {max(0, 1 - in_constraints):.0%} of the time went on the search itself."
    return [profile.outlook, "", *table, *more, rest]


def _row(share: Share, name: str) -> tuple[str, str, str, str]:
    return f"{share.time:.1%}", f"{share.prunings:.1%}", f"{share.conflicts:.1%}", name
