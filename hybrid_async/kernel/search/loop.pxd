from hybrid_async.kernel.local.walker cimport Walker
from hybrid_async.kernel.machine cimport Status, i64
from hybrid_async.kernel.search.choice cimport DomainSelection
from hybrid_async.kernel.search.dive cimport Dive
from hybrid_async.kernel.search.selection cimport IndividualSelection
from hybrid_async.kernel.search.splitting cimport Split
from hybrid_async.kernel.search.workspace cimport Activity, Candidates, Workspace

cdef enum Phase:
    SELECTING, REFUTING, REDUCING, REDUCING_MORE, SEARCHING, DIVING, CHOOSING, SPLITTING

cpdef enum Outcome:
    UNFINISHED
    EMPTY
    SOLVED
    DIVIDED
    SEARCHED


cdef class Reduction:
    cdef bint narrow(self, Workspace space) noexcept nogil


cdef class Refutation:
    cdef void begin(self, Workspace space) noexcept nogil
    cdef Status refute(self, Workspace space) noexcept nogil


cdef class Loop(Activity):
    cdef IndividualSelection selection
    cdef public Refutation refutation
    cdef Reduction reduction
    cdef Walker walker
    cdef DomainSelection choice
    cdef readonly Split split
    cdef Candidates candidates
    cdef Dive dive  # looks for one point, on any of the model's variables
    cdef Phase phase
    cdef bint at_cap
    cdef bint looking  # this step only searches an individual, and leaves it in the population
    cdef bint is_point  # no candidate is unfixed
    cdef i64 n_served  # for diverse solutions: the oldest individuals, which have each given one
    cdef bint serve_next  # false for one step after a round, so that every round splits and the run ends
    cdef readonly Outcome outcome  # of the last step

    cdef Status select(self) noexcept nogil
    cdef Status reduce(self) noexcept nogil
    cdef void examine(self) noexcept nogil
    cdef Status search(self) noexcept nogil
    cdef Status seek_point(self) noexcept nogil
    cdef void divide(self) noexcept nogil
    cdef bint serving(self) noexcept nogil
    cdef void serve(self) noexcept nogil
    cdef void finish(self, Outcome outcome) noexcept nogil
