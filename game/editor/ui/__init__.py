"""The editor's window, drawn with Dear ImGui. Lengths are in layout units, from the top left."""
