"""A back end: from terms to the graph that local search walks on.

`encoder` adds the primitives itself, and other terms by the tables in `rules/`. Both write to a `plan`, from which
each worker builds its own graph. `build` runs it all.
"""
