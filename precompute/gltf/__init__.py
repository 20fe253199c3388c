"""glTF 2.0: animations in, skinned characters in and out."""
