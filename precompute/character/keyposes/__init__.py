"""Motions written as key poses of anatomical angles, and the bundled character that performs them."""
