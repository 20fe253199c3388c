"""glTF 2.0: animations in, skinned characters in and out.

Written here because trimesh has no skins or animations, and every size that a file claims must be checked.
"""
