"""The trampoline game, which plays baked somersaults."""
