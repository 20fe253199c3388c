"""Formats that hold only points: C3D and TRC."""
