"""How the learner takes each kind of term that is not primitive."""
