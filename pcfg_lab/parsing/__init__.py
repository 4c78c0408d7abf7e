"""The algorithms that the course teaches, written to be read. They need only the standard library.

Start with `fill` in `loop.py`: it is CKY, and `semirings.py` turns it into counting, Viterbi and inside.
"""
