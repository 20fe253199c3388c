"""The methods' names. This module imports nothing, so that the command line can list them at once."""

METHODS = {
    "smooth": "keys placed and refitted for world-space error, on a cubic spline",
    "even": "evenly spaced keys, slerp",
    "paper1": "Pan's algorithm 1: plain clustering",
    "paper2": "Pan's algorithm 2: in time order",
    "paper3": "Pan's algorithm 3: in time order, reusing clusters",
    "paper4": "Pan's algorithm 4: with the root's curvature and torsion",
}
DEFAULT_METHOD = "smooth"
FINEST_TOLERANCE = 1e-5  # metres; files hold single precision
