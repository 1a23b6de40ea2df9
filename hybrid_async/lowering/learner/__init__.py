"""A back end: from presolved facts to what the learner runs.

`encoder` gives each term a literal or an operand. It takes the primitives by the rules in `primitives` and `sums`, and
other terms by the tables in `rules/`. All write to a `plan`. `build` runs it all.
"""
