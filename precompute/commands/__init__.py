"""Offline commands. Each module has `add_arguments(parser)` and `run(args)`, and imports its work late."""
