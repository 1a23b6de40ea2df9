"""The kernel's `Status`, for Python."""

PAUSED, DONE, FAILED, FOUND = range(4)
