"""The companion tools: somersaults, keyframes and mesh in-betweens."""
