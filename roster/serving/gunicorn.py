"""Gunicorn's settings: `gunicorn --config python:roster.serving.gunicorn`."""

from pathlib import Path
from typing import Any

from roster.settings import LOGGING, env

wsgi_app = "roster.wsgi"
bind = env.bind
workers = env.web_processes
threads = 2
preload_app = True
timeout = 60
keepalive = 75  # longer than a proxy keeps an idle connection
worker_tmp_dir = "/dev/shm" if Path("/dev/shm").is_dir() else None
control_socket_disable = True

logconfig_dict = LOGGING


def on_starting(server: Any) -> None:
    from roster.serving.readiness import require_database

    require_database()
