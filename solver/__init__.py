"""Numerics: arrays in, arrays out. No files, no window, no printing."""
