"""The flat layer over the scene, and the pictures on it."""
