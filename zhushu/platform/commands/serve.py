"""`zhushu serve`: the site on a real WSGI server, with the embedded worker unless Celery does the work."""

import argparse
import secrets
import signal
import socket
import sys
from contextlib import nullcontext
from typing import Any

from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError
from zhushu.text.limits import MAX_UNPACKED_BYTES

FIRST_USER = "editor"
# Python runs one thread at a time, so more would not be faster; these let pages pass slow downloads and uploads.
THREADS = 12
# The server refuses more by its Content-Length alone. Below this, the form or the API says which limit was passed.
LARGEST_REQUEST = 2 * MAX_UNPACKED_BYTES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this machine only)")


def run(args: argparse.Namespace) -> None:
    listener = _listen(args.host, args.port)
    open_library()
    from django.conf import settings
    from waitress.server import create_server

    from zhushu.platform.embedded import embedded_worker
    from zhushu.platform.wsgi import application

    everywhere = args.host in ("0.0.0.0", "::")
    host = socket.gethostname() if everywhere else f"[{args.host}]" if ":" in args.host else args.host
    settings.ALLOWED_HOSTS.append(host)
    url = f"http://{host}:{listener.getsockname()[1]}/"
    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        max_request_body_size=LARGEST_REQUEST,
        **_proxy(settings.ZHUSHU_HTTPS),
    )
    print(f"Zhushu is at {url} (Ctrl+C stops it). Its data is in {settings.ZHUSHU_HOME}.")
    if everywhere:
        print("To reach it by another name or by address, list that in ZHUSHU_ALLOWED_HOSTS.")
    _welcome(url)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with nullcontext() if settings.ZHUSHU_BROKER_URL else embedded_worker():
        server.run()


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (")[0].rstrip(".")
        raise InputError(f"Cannot listen on {host} port {port}: {reason}. Choose another with --port.") from error


def _proxy(https: bool) -> dict[str, Any]:
    """Behind the proxy that ends TLS, its word on the scheme and the reader's address is taken."""
    return {"trusted_proxy": "*", "trusted_proxy_headers": {"x-forwarded-proto", "x-forwarded-for"}} if https else {}


def _welcome(url: str) -> None:
    """Makes the first editor, whose password is shown this once and stored only as a hash."""
    from django.contrib.auth.models import User
    from django.db import transaction

    from zhushu.library.shelving import lock_shelf

    with transaction.atomic():
        lock_shelf()
        if not User.objects.exists():
            password = secrets.token_urlsafe(12)
            User.objects.create_user(FIRST_USER, password=password, is_staff=True)
            print(f"To add commentaries, sign in at {url}desk/\n  user name: {FIRST_USER}\n  password:  {password}")
            print(f"The password is shown only now; `zhushu user {FIRST_USER} --new-password` makes another.")
    sys.stdout.flush()
