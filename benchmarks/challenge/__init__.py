"""Real MiniZinc models, against CP-SAT and Chuffed. `python -m benchmarks.challenge --help` says how."""
