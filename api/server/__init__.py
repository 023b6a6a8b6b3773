"""Running the service: it mounts the routes and the pages."""
