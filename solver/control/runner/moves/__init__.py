"""A move set: what it holds, and how its samples blend."""
