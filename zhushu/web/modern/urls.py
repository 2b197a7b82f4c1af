"""Routes of the analysis of modern notes and of the rules behind it."""

from django.urls import path

from zhushu.web.modern import views

urlpatterns = [
    path("commentaries/<slug>/notes/<int:start>/analysis", views.note, name="modern-note"),
    path("parse/modern", views.typed, name="modern-parse"),
    path("grammar/rules", views.rules, name="modern-rules"),
]
