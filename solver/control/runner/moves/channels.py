"""Where each quantity of a running character's pose starts in a row of channels."""

from solver.body.compiled import formula

# Of the whole body, in world axes. TILT is its lean, as a floor vector; SPIN is a rotation vector.
COM, HEADING, TILT, SPIN, GAZE = 0, 3, 4, 6, 9
# For each side: the radians by which its knee is turned out, and how far its arm is drawn in from a wall.
SPLAY, TUCK = 10, 12
# A move set's rows leave all those at zero. Each foot's channels follow, and then the joints' quaternions.
FEET = 14
# Within a foot. POINT is where its sole lies under the ball, or would lie if its toes were not raised.
# In a move set it is measured from the centre of mass, in the body's axes. PITCH is positive heel up.
# TOE_PITCH is that of the toes, and FOOT_TILT the lean of the ground or the body that carries the foot.
POINT, YAW, PITCH, FOOT_TILT, TOE_PITCH, FOOT_CHANNELS = 0, 3, 4, 5, 7, 8
ROTATIONS = FEET + 2 * FOOT_CHANNELS

# A character's own rows have one more channel, their last: how far an arm that is drawn in bends its elbow.
ELBOWS = -1

SPANS = 12  # between the nodes of a phase, which are evenly spaced


@formula
def foot_at(side: int) -> int:
    return FEET + FOOT_CHANNELS * side
