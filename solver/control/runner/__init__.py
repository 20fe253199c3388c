"""The running character: it plans its footfalls as a point mass, and plays a move set over them."""
