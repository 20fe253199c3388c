"""The running games: free run and the timed courses."""
