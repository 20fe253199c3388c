"""Short cuts through numba's compiler, which make a first start several times quicker."""
