"""glTF 2.0: animations in, skinned characters in and out.

trimesh has no skins or animations, and neither it nor a plain glTF library bounds what a file may claim.
"""
