"""From terms to what the learner runs.

`facts` takes the hard conditions apart and `aliases` merges the variables that they equate. `encoder` then gives
each term a literal or an operand, by the tables of rules in `rules/`, which post to a `plan`. `build` runs it all.
"""
