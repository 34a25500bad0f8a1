"""Running the site: the HTTP server, middleware, fair use, logs, configuration and warm-up."""
