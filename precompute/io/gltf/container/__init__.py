"""The file itself: its JSON, its arrays and its nodes, read and built."""
