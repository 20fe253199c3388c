"""Sound effects, synthesised when first played."""
