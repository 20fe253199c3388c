"""The sky, the stadium and the landscape, generated as coloured triangles."""
