"""gunicorn's settings, for `gunicorn -c python:calculator.config.gunicorn`."""

import os

from calculator.config.serve import THREADS, set_up

wsgi_app = "calculator.config.wsgi:application"
bind = os.environ.get("WORKSNOISE_BIND", "0.0.0.0:8000")
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
threads = THREADS
# Nothing uses it, and two copies on one machine would both claim the same path.
control_socket_disable = True


def on_starting(server: object) -> None:
    set_up()
