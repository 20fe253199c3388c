"""Files in the manner of other people's animation packs, made from any clip. None holds a pack's own data."""
