"""The WSGI application, for `zhushu serve` or any other WSGI server."""

import gc

from django.core.wsgi import get_wsgi_application

from zhushu.platform.startup import open_library

open_library()
application = get_wsgi_application()

import zhushu.platform.urls  # noqa: E402, F401

# The code is all loaded now and stays. Left in the collector's sight, it would stall a page at each full collection.
gc.freeze()
