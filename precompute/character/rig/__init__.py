"""Working out what a skeleton is: its anatomy, its size and which way is up."""
