# Compiled, and used only through the tables of rules.
