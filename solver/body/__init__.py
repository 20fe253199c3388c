"""The body model that every method shares: metres, seconds, radians, Y up, quaternions as xyzw."""
