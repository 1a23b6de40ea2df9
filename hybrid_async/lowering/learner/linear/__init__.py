"""A linear relaxation of a learner's arrays.

`writer` turns literals and operands into rows over columns. `implied` adds those that functions and global constraints
imply, and `links` those that tie an integer to its literals. `build` keeps the part that bears on the cost.
"""
