cimport cython

from hybrid_async.kernel.learner.search cimport Learner
from hybrid_async.kernel.machine cimport Status, i64
from hybrid_async.kernel.search.loop cimport Refutation
from hybrid_async.kernel.search.workspace cimport Activity, Workspace


@cython.final
cdef class Liaison:
    cdef Workspace space
    cdef Learner learner
    cdef i64 n_guides  # that the learner has heard of
    cdef bint obeys  # the search annotation
    cdef bint relaxes  # it uses its linear relaxation

    cdef void catch_up(self) noexcept nogil
    cdef Status search(self, i64 work_end, i64 conflict_end, i64 steps) noexcept nogil
    cdef void report(self) noexcept nogil


cdef class Learning(Activity):
    cdef Liaison liaison
    cdef readonly Learner learner


cdef class Probing(Activity):
    cdef Liaison liaison
    cdef readonly Learner learner
    cdef i64 step, budget, conflict_end


cdef class Assuming(Activity):
    cdef Liaison liaison
    cdef readonly Learner learner
    cdef i64 conflict_end
    cdef readonly Status answer


cdef class LearningRefutation(Refutation):
    cdef Liaison liaison
    cdef i64 budget, conflict_end
    cdef bint reports
