"""Hangtime: the public Python API. Only the names exported here, and the command line, are public."""
