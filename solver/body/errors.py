"""Errors meant for the user. Each message is a sentence with the cause and the remedy."""


class InputError(ValueError):
    """A file, flag or argument cannot be used. The command line exits with 2."""


class SolveError(RuntimeError):
    """A solve could not meet its hard constraints. The command line exits with 1."""
