"""Posing a body: its rig, leg IK, playback and retargeting."""
