"""A learner's linear relaxation: HiGHS's simplex (`program`), cuts, and the `oracle` that joins them."""
