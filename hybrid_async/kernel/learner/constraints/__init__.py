"""The global constraints that explain themselves to the learner."""
