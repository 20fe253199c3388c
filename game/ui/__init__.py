"""Menus, the score display and the how-it-works overlay."""
