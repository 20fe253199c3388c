"""What every text format needs: its encoding, its numbers, and tables as people save them."""
