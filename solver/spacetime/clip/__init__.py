"""A clip prepared for the solver: contacts, stages, footprints and momentum curves."""
