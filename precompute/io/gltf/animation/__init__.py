"""Reading a file's animations as motions."""
