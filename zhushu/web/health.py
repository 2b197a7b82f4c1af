"""The probe for load balancers and container health checks."""

from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from zhushu.library.models import Edition


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Only the database counts: without the broker or the search server, the site still serves its readers."""
    try:
        Edition.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
