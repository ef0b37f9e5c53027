"""Gunicorn's settings, for `loadledger serve` and the container alike."""

wsgi_app = "portal.wsgi:application"
loglevel = "warning"
preload_app = True

# With threads, `timeout` watches the process and not the request, so a slow 500 MB upload
# holds one thread for as long as it needs.
worker_class = "gthread"
threads = 8
timeout = 120
graceful_timeout = 15

# It would be one socket in the home folder, shared by every portal that the user runs.
control_socket_disable = True
