"""The WSGI application, for `zhushu serve` or any other WSGI server."""

from django.core.wsgi import get_wsgi_application

from zhushu.platform.startup import open_library

open_library()
application = get_wsgi_application()
