"""A back end: from terms to variables and propagators.

`encoder` posts the primitives itself, and other terms by the tables in `rules/`. Both write to a `plan`, from which
each worker builds its own network. `build` runs it all.
"""
