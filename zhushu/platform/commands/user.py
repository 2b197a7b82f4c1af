"""`zhushu user`: adds and lists users, and sets a user's role, password and whether they may sign in."""

import argparse
import secrets
import sys
from typing import TYPE_CHECKING

from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError

if TYPE_CHECKING:
    from django.contrib.auth.models import User


def add_arguments(parser: argparse.ArgumentParser) -> None:
    whom = parser.add_mutually_exclusive_group(required=True)
    whom.add_argument("name", nargs="?", metavar="NAME", help="the user to add or change; a new one is a reader")
    whom.add_argument("--list", action="store_true", help="list the users: name, role, state and last sign-in")
    role = parser.add_mutually_exclusive_group()
    role.add_argument("--editor", action="store_true", help="may upload, correct and publish")
    role.add_argument("--reader", action="store_true", help="may only read")
    state = parser.add_mutually_exclusive_group()
    state.add_argument("--disable", action="store_true", help="end the user's access; their corrections stay")
    state.add_argument("--enable", action="store_true", help="let a disabled or locked-out user sign in again")
    parser.add_argument("--new-password", action="store_true", help="make a new password, and print it")


def run(args: argparse.Namespace) -> None:
    open_library()
    from django.contrib.auth.models import User

    if args.list:
        for user in User.objects.order_by("username"):
            last = user.last_login.date() if user.last_login else "never"
            print(user.username, _role(user), "active" if user.is_active else "disabled", last, sep="\t")
    else:
        _change(_find_or_make(args), args)


def _find_or_make(args: argparse.Namespace) -> "User":
    from django.contrib.auth.models import User
    from django.core.exceptions import ValidationError

    name = User.normalize_username(args.name)
    try:
        User._meta.get_field("username").clean(name, None)
    except ValidationError:
        raise InputError(f"{name[:40]!r} cannot be a user name: use up to 150 letters, digits and @.+-_") from None
    user = User.objects.filter(username=name).first()
    if user is None and (args.disable or args.enable or args.new_password):
        raise InputError(f"There is no user {name}. `zhushu user --list` shows the users.")
    if user and not (args.editor or args.reader or args.disable or args.enable or args.new_password):
        raise InputError(f"{name} is a user already. Add --new-password, --editor, --reader, --disable or --enable.")
    return user or User(username=name)


def _change(user: "User", args: argparse.Namespace) -> None:
    from axes.utils import reset

    password = secrets.token_urlsafe(12) if args.new_password or user.pk is None else ""
    if password:
        user.set_password(password)
    user.is_staff = args.editor or (user.is_staff and not args.reader)
    user.is_active = args.enable or (user.is_active and not args.disable)
    user.save()
    if password or args.enable:
        reset(username=user.username)
    print(f"{user.username}: {_role(user)}{'' if user.is_active else ', disabled'}.", file=sys.stderr)
    if password:
        print("This password is shown only now:", file=sys.stderr)
        print(password)


def _role(user: "User") -> str:
    return "editor" if user.is_staff else "reader"
