"""Inverse control: the blend that puts a joint on a target."""
