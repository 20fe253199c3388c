"""Reading the user's own skinned character."""
