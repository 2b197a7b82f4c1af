"""Signing in and out, and changing one's password."""

from django.conf import settings
from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _


class SignIn(views.LoginView):
    template_name = "registration/sign_in.html"

    def get_default_redirect_url(self) -> str:
        return reverse("desk" if self.request.user.is_staff else "library")


class ChangePassword(SuccessMessageMixin, views.PasswordChangeView):
    template_name = "registration/password.html"
    success_url = "/"
    success_message = _("Your password has been changed.")


def locked_out(request: HttpRequest, *details: object) -> HttpResponse:
    """What django-axes answers once a name has failed too often from one address."""
    minutes = round(settings.AXES_COOLOFF_TIME * 60)
    context = {"attempts": settings.AXES_FAILURE_LIMIT, "minutes": minutes}
    response = render(request, "registration/locked_out.html", context, status=429)
    response["Retry-After"] = str(minutes * 60)
    return response
