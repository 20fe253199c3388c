"""FBX, binary and text. ufbx reads it, and it is handed on as a GLB, so one reader serves both formats."""
