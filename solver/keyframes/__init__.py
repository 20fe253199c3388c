"""Keyframes: choosing a few keys from a dense motion, and recovering the motion from them."""
