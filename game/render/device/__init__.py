"""What is kept on the GPU."""
