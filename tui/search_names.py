"""What each of `auto`'s searches does, and the letter that marks its solutions in the plot."""

SEARCHES = {
    "first fail": ("F", "Tries the variable with the fewest values first, and restarts."),
    "restarts": ("S", "Tries the variables of failing constraints first, and restarts."),
    "failure rate": ("A", "Tries the variables that fail soonest first, and restarts."),
    "learning": ("L", "Learns from each conflict. It makes most proofs."),
    "tabu": ("T", "Local search that does not undo its last moves."),
    "focused tabu": ("U", "Local search on one broken constraint at a time."),
    "weighting": ("W", "Local search that leans on constraints that stay broken."),
    "short weighting": ("H", "Local search that leans on constraints just broken."),
    "polish": ("P", "Local search from each new best solution."),
    "repairs": ("R", "Frees a few variables of the best solution, and searches them."),
    "neighbourhoods": ("N", "Solves one part of the best solution again. It proves little."),
    "relaxation": ("X", "Learning with a linear program, for the bound."),
    "cores": ("C", "Moves the bound, by costs that cannot all be avoided."),
    "probing": ("B", "Moves the bound, by refuting the values next to it."),
    "tree": ("E", "Splits and closes the population's individuals."),
}


def letter_of(search: str) -> str:
    return SEARCHES[search][0] if search in SEARCHES else "●"


def about(search: str) -> str:
    return SEARCHES[search][1] if search in SEARCHES else ""
