"""How the graph takes each kind of term that is not primitive."""
