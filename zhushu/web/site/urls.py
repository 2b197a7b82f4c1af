"""The reader's routes. `zhushu.library.links` spells the lasting ones out again."""

from django.contrib.auth.decorators import login_not_required
from django.urls import path
from django.views.generic import TemplateView
from django.views.i18n import set_language

page = TemplateView.as_view(template_name="base.html")

urlpatterns = [
    path("", page, name="library"),
    path("go", page, name="go"),
    path("language", login_not_required(set_language), name="language"),
    path("headwords", page, name="headwords"),
    path("terms/<term>", page, name="term"),
    path("classics/<slug>", page, name="classic"),
    path("classics/<slug>/chapters/<int:number>", page, name="chapter"),
    path("classics/<slug>/<number>", page, name="passage"),
    path("commentaries/<slug>", page, name="commentary"),
    path("commentaries/<slug>/notes/<int:start>", page, name="note"),
    path("commentaries/<slug>/glosses/<key>", page, name="gloss"),
]
