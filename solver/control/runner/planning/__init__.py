"""Planning the next few steps: their timing, their footprints and the ground force."""
