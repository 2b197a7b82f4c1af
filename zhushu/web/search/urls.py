"""The routes of the search page and of the suggestions under a search box."""

from django.urls import path

from zhushu.web.search import views

urlpatterns = [
    path("search", views.search_page, name="search"),
    path("suggest", views.suggestions, name="suggest"),
]
