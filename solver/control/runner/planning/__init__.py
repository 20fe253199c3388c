"""Solving a schedule: the forces and the footprints that give each phase its motion."""
