"""Families of solved motions: their types, tables, tracks and blending."""
