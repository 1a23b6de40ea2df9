"""The public interface: the names that `from hybrid_async import ...` gives."""

from hybrid_async.arguments import parse_arguments
from hybrid_async.charts.parts import Chart, Lane, Piece
from hybrid_async.errors import InputError, SolverError
from hybrid_async.loading import built_in_problems, load
from hybrid_async.model.arithmetic import maximum, minimum, total
from hybrid_async.model.constraints.all_different import all_different
from hybrid_async.model.constraints.all_different_lists import all_different_lists
from hybrid_async.model.constraints.all_different_matrix import all_different_matrix
from hybrid_async.model.constraints.all_equal import all_equal
from hybrid_async.model.constraints.arg_max import arg_max
from hybrid_async.model.constraints.arg_min import arg_min
from hybrid_async.model.constraints.bin_packing import bin_packing
from hybrid_async.model.constraints.channel import channel
from hybrid_async.model.constraints.circuit import circuit
from hybrid_async.model.constraints.count import count
from hybrid_async.model.constraints.cumulative import cumulative
from hybrid_async.model.constraints.element import element
from hybrid_async.model.constraints.global_cardinality import global_cardinality
from hybrid_async.model.constraints.inverse import inverse
from hybrid_async.model.constraints.knapsack import knapsack
from hybrid_async.model.constraints.lex import lex
from hybrid_async.model.constraints.lex_matrix import lex_matrix
from hybrid_async.model.constraints.mdd import mdd
from hybrid_async.model.constraints.n_values import n_values
from hybrid_async.model.constraints.no_overlap import no_overlap
from hybrid_async.model.constraints.no_overlap_boxes import no_overlap_boxes
from hybrid_async.model.constraints.ordered import ordered
from hybrid_async.model.constraints.precedence import precedence
from hybrid_async.model.constraints.predicate import predicate
from hybrid_async.model.constraints.regular import regular
from hybrid_async.model.constraints.routes import routes
from hybrid_async.model.constraints.subcircuit import subcircuit
from hybrid_async.model.constraints.table import table
from hybrid_async.model.drawing import Cell, Grid, Point
from hybrid_async.model.expression import Expr
from hybrid_async.model.logic import all_of, any_of, if_then_else
from hybrid_async.model.model import Model
from hybrid_async.runtime.compare import Comparison, compare
from hybrid_async.runtime.explain import Explanation, explain, explain_async
from hybrid_async.runtime.observation import Snapshot
from hybrid_async.runtime.output import write_solutions
from hybrid_async.runtime.result import Profile, Result, Stats
from hybrid_async.runtime.solution import Solution
from hybrid_async.runtime.solver import Solver, solve
from hybrid_async.strategies.custom import Individual
from hybrid_async.strategies.strategy import Strategy

__all__ = [
    "Cell",
    "Chart",
    "Comparison",
    "Explanation",
    "Expr",
    "Grid",
    "Individual",
    "InputError",
    "Lane",
    "Model",
    "Piece",
    "Point",
    "Profile",
    "Result",
    "Snapshot",
    "Solution",
    "Solver",
    "SolverError",
    "Stats",
    "Strategy",
    "all_different",
    "all_different_lists",
    "all_different_matrix",
    "all_equal",
    "all_of",
    "any_of",
    "arg_max",
    "arg_min",
    "bin_packing",
    "built_in_problems",
    "channel",
    "circuit",
    "compare",
    "count",
    "cumulative",
    "element",
    "explain",
    "explain_async",
    "global_cardinality",
    "if_then_else",
    "inverse",
    "knapsack",
    "lex",
    "lex_matrix",
    "load",
    "maximum",
    "mdd",
    "minimum",
    "n_values",
    "no_overlap",
    "no_overlap_boxes",
    "ordered",
    "parse_arguments",
    "precedence",
    "predicate",
    "regular",
    "routes",
    "solve",
    "subcircuit",
    "table",
    "total",
    "write_solutions",
]
