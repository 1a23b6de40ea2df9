"""How the network takes each kind of term that is not primitive."""
