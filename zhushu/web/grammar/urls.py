"""Routes of the sentence analysis and the search by role."""

from django.urls import path

from zhushu.web.grammar import views

urlpatterns = [
    path("classics/<slug>/<number>/sentences/<int:index>", views.sentence, name="sentence"),
    path("parse", views.typed_sentence, name="parse"),
    path("roles", views.roles, name="roles"),
]
