from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.learner.trail cimport Operand
from hybrid_async.kernel.machine cimport i32

# Others see to it that end == start + duration.
cdef struct Task:
    Operand start, end, duration, demand
    i32 present

ctypedef Task* Tasks


cdef class Scheduler(Explainer):
    cdef Tasks tasks  # then each again with time running backwards
    cdef i32 size
