"""Kernels that give the same bits on every machine.

The running character's planner magnifies a difference in the last bit into another footstep within minutes.
So its kernels round every operation as written, and take no function from the system's maths library.
"""
