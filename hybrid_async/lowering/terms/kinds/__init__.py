"""The kinds of term that are not primitive, each with the rule that makes it from an expression."""
