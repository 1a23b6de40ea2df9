"""Lazy clause generation (Ohrimenko, Stuckey and Codish 2009). docs/learner.md describes the design.

From the bottom up: `trail` is the state; `clauses`, `differences`, `rows`, `groups` and `constraints/` change it
and say why; `propagation` runs them; `analysis` learns from a conflict; `order`, `branching` and `restarts` steer;
`search` is the loop; `exchange` carries clauses to other workers and to files.
"""
