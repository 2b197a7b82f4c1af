"""The routes of signing in and of the desk."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import include, path

from zhushu.web.desk import (
    accounts,
    editions,
    formulae,
    glossing,
    history,
    progress,
    quoting,
    reading,
    review,
    uploading,
)

_EDITION = [
    path("describe", editions.describe, name="describe-edition"),
    path("replace", uploading.replace, name="replace-edition"),
    path("publish", editions.publish, name="publish-edition"),
    path("withdraw", editions.withdraw, name="withdraw-edition"),
    path("reanalyze", editions.reanalyze, name="reanalyze-edition"),
    path("delete", editions.delete, name="delete-edition"),
    path("text", reading.text, name="edition-text"),
    path("unplaced", reading.unplaced, name="unplaced"),
    path("omitted", reading.omitted, name="omitted"),
    path("review", review.queue, name="review"),
    path("glosses/<key>", glossing.edit, name="edit-gloss"),
    path("glosses/<key>/review", review.judge, name="judge-gloss"),
    path("notes/<int:start>/add", glossing.add, name="add-gloss"),
    path("quotations/<int:offset>", quoting.move, name="move-quotation"),
    path("formulae", formulae.formulae, name="formulae"),
    path("history", history.history, name="history"),
    path("history/<int:number>/undo", history.undo, name="undo"),
]

urlpatterns = [
    path("sign-in", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("password", accounts.ChangePassword.as_view(), name="password"),
    path("desk/", editions.desk, name="desk"),
    path("desk/upload", uploading.upload, name="upload"),
    path("desk/jobs/<int:number>", progress.job, name="job"),
    path("desk/jobs/<int:number>/retry", progress.retry, name="retry-job"),
    path("desk/jobs/<int:number>/cancel", progress.cancel, name="cancel-job"),
    path("desk/editions/<slug>", editions.report, name="edition"),
    path("desk/editions/<slug>/", include(_EDITION)),
]
