"""How work on many states is laid out in memory."""

import numpy as np

# Pieces of this size stay in the processor's cache, and are too small for BLAS to use threads.
CHUNK = 8192

# glibc hands freed arrays back to the system until it has seen a larger block freed, and each new
# array then pays for its page faults. Freeing this block, never touched, halves a solve's time.
np.empty(4_000_000)


def chunks(size: int) -> list[slice]:
    return [slice(start, start + CHUNK) for start in range(0, size, CHUNK)]
