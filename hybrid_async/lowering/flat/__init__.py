"""Pass 1: a model's expressions as nodes in arrays, whether a reader wrote them there or they are objects."""
