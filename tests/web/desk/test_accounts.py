from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F

from zhushu.platform.cli import main

pytestmark = pytest.mark.django_db


def sign_in(client, password, name="編者", **more):
    return client.post("/sign-in", {"username": name, "password": password, **more})


def test_an_editor_signs_in_to_the_desk_or_the_page_asked_for_and_out_again(client, editor):
    assert sign_in(client, "a long password", next="https://elsewhere.example/").url == "/desk/"
    assert sign_in(client, "a long password", next="/desk/upload").url == "/desk/upload"
    client.post("/sign-out")
    assert client.get("/desk/").url == "/sign-in?next=/desk/"


def test_wrong_passwords_lock_one_name_out_for_a_while(client, editor, django_user_model):
    django_user_model.objects.create_user("reader", password="another password")
    assert [sign_in(client, "wrong").status_code for _ in range(5)] == [200] * 4 + [429]
    locked = sign_in(client, "a long password")
    assert (locked.status_code, b"Wait 15 minutes" in locked.content) == (429, True)
    assert sign_in(client, "another password", "reader").url == "/"
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(client, "a long password").url == "/desk/"


def test_a_user_changes_their_password_to_a_sound_one(desk):
    def change(old, new):
        return desk.text(desk.submit(desk.open("password"), old_password=old, new_password1=new, new_password2=new))

    assert "too short" in change("a long password", "abc")
    assert "incorrectly" in change("wrong", "quite another one")
    assert "has been changed" in change("a long password", "quite another one")
    assert sign_in(desk.client, "quite another one").status_code == 302


def test_the_command_adds_promotes_disables_and_lists_users(client, capsys):
    def user(*arguments):
        assert main(["user", *arguments]) == 0
        return capsys.readouterr().out.strip()

    password = user("讀者")
    assert sign_in(client, password, "讀者").url == "/"
    assert client.get("/desk/").status_code == 403
    assert user("讀者", "--editor") == ""
    assert client.get("/desk/").status_code == 200
    user("讀者", "--disable")
    assert client.get("/desk/").status_code == 302
    assert user("--list").split("\t")[:3] == ["讀者", "editor", "disabled"]
    assert [sign_in(client, password, "讀者").status_code for _ in range(5)][-1] == 429
    new = user("讀者", "--reader", "--enable", "--new-password")
    assert sign_in(client, password, "讀者").status_code == 200
    assert sign_in(client, new, "讀者").url == "/"


@pytest.mark.parametrize("arguments", [["編者"], ["nobody", "--new-password"], ["two words"], [""], ["a\0"]])
def test_the_command_explains_a_name_that_it_cannot_use(editor, arguments, capsys, django_user_model):
    assert main(["user", *arguments]) == 1
    assert capsys.readouterr().err.startswith("zhushu: ")
    assert django_user_model.objects.get().check_password("a long password")
