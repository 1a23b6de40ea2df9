"""Pass 3: the same solutions and costs, from fewer and tighter constraints. No step removes a solution.

`facts` takes the hard conditions apart. `probing` narrows domains and `aliases` merges variables, after which the
nodes are normalised again. `rows` and `clauses` then thin out the facts. `run` puts the steps in order.
"""
