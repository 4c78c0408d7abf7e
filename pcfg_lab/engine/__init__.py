"""Compiled kernels for treebank-sized work. They give the answers of `parsing/`, in floats, much sooner.

Nothing here is public. `choice`, `jobs` and `decoder` load numba only once the work calls for it.
"""
