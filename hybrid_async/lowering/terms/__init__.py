"""Pass 2: nodes become *terms*, which are always defined, bounded, simplified and shared.

`table` holds them and `algebra` makes the primitive ones. `normalise` takes nodes to terms, by the rules in `kinds/`
for those that are not primitive. Such a rule sees `term` objects, through `terms`.
"""
