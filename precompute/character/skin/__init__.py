"""Skinned meshes as plain arrays, and the athlete that is generated to fit any body."""
