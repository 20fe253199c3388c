"""The running character outside Python: its kernels as a library, and its moves and levels as data."""
