"""The bundled courses and the playground: from their files to solids, routes and scenery."""
