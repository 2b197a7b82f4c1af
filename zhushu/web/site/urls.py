"""The reader's routes. `zhushu.library.links` spells the lasting ones out again."""

from django.contrib.auth.decorators import login_not_required
from django.urls import path
from django.views.i18n import set_language

from zhushu.web.site import commentary, lookup, overview, parallel, reader, sources, term

urlpatterns = [
    path("", overview.library, name="library"),
    path("headwords", overview.headwords, name="headwords"),
    path("go", lookup.go, name="go"),
    path("language", login_not_required(set_language), name="language"),
    path("terms/<term>", term.term, name="term"),
    path("classics/<slug>", reader.classic, name="classic"),
    path("classics/<slug>/chapters/chosen", reader.chosen, name="chosen"),
    path("classics/<slug>/chapters/<int:number>", reader.chapter, name="chapter"),
    path("classics/<slug>/chapters/<int:number>/parallel", parallel.parallel, name="parallel"),
    path("classics/<slug>/<number>", reader.passage, name="passage"),
    path("commentaries/<slug>", commentary.commentary, name="commentary"),
    path("commentaries/<slug>/notes/<int:start>", sources.note, name="note"),
    path("commentaries/<slug>/glosses/<key>", sources.gloss, name="gloss"),
]
