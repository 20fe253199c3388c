"""Formats that hold a skeleton and its angles: BVH, ASF with AMC, and HTR."""
