"""Keyframes as files: the `.npz` format, and exports that hold only keys."""
