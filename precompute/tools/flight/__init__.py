"""Somersaults offline: tricks and bodies in TOML, keys from captures, force reports and baking."""
