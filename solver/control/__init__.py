"""The runtime: family blending, leg IK, inverse control and jump chaining."""
