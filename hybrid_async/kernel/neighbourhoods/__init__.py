"""Large-neighbourhood search (Shaw 1998) on a learner of its own. `lowering/learner/layout.py` reads the structure.

A *basis* says what is kept of a solution, and for which of its *members*. A *shape* says which members are freed.
"""
