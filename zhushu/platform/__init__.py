"""What turns the packages into a program: settings, URLs, WSGI, the Celery app and the command line."""
