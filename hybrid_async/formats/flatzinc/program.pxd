cimport cython

from hybrid_async.formats.flatzinc.labels cimport Labels
from hybrid_async.formats.flatzinc.names cimport Names
from hybrid_async.formats.flatzinc.sets cimport Sets
from hybrid_async.formats.flatzinc.terms cimport index_of
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs

cdef enum Operation:
    IN_PYTHON, APPLY, LINEAR, WEIGHTED_SUM, CLAUSE, SAME, MEMBER, PLUS, ELEMENT, REIFIED, IMPLIED

cdef enum Trait:
    BOOLEAN = 1
    INTRODUCED = 2  # by the flattening, not by the author
    KEPT = 4  # an output or a search annotation names it
    DEFINED = 8

cdef enum:
    LENGTH_BITS = 32  # an array's header is its length, and above that a bit for each letter that it has passed


@cython.final
cdef class Builtin:
    cdef readonly str signature
    cdef bytes letters
    cdef Operation operation
    cdef object build
    cdef Builtin inner
    cdef str function
    cdef i32 operator  # the function's, or -1 if a `Builder` does not start with it
    cdef i32 arity, result


@cython.final
cdef class Program:
    cdef readonly Sets sets
    cdef Longs cells  # arrays, ranges, and the arguments of constraints
    cdef Names names  # all that are declared
    cdef Longs meanings  # their terms
    # By variable:
    cdef Ints domains, traits, variable_names, variable_lines
    # By constraint:
    cdef Ints kinds  # places in `builtins`
    cdef Ints firsts  # where its arguments start in `cells`
    cdef Ints claims  # the variable that its annotation says it defines, or -1
    cdef Ints lines
    cdef Ints labels  # numbers in `origins`, or -1
    cdef list builtins
    cdef Labels origins
    # By output that is a single variable:
    cdef Longs single_cells
    cdef Ints single_lines
    cdef readonly object outputs
    cdef list searches  # each is the variables' numbers, and the two rules
    cdef readonly dict parts  # by number: the integers, and the Booleans
    cdef i64 objective
    cdef readonly bint maximize
    cdef public bint contradictory  # a declaration alone leaves no solution

    cdef i64 new_array(self, i64 length) except -1
    cdef list listed(self, i64 array)
    cdef i32 set_of(self, i64 term) except -1
    cdef i32 add_constraint(self, i32 kind, i64 first, i32 claim, i32 line, i32 label) except -1
    cdef i64 result(self, i32 constraint) noexcept
    cdef int push_inputs(self, i32 constraint, Ints found) except -1
    cpdef str variable_name(self, i32 variable)


cdef inline i64 length_of(Program program, i64 array) noexcept:
    return program.cells.at[index_of(array)] & ((<i64>1 << LENGTH_BITS) - 1)


cdef inline i64 item_of(Program program, i64 array, i64 place) noexcept:
    return program.cells.at[index_of(array) + 1 + place]


cdef inline i64 argument(Program program, i32 constraint, i64 place) noexcept:
    return program.cells.at[program.firsts.at[constraint] + place]


cdef inline Builtin builtin_of(Program program, i32 constraint):
    return <Builtin>program.builtins[program.kinds.at[constraint]]
