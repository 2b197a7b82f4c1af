"""`zhushu token`: makes, lists and revokes tokens for the API."""

import argparse
import sys

from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("user", nargs="?", metavar="USER", help="make a token that acts as this user, and print it")
    action.add_argument("--list", action="store_true", help="list the tokens: number, user, date and name")
    action.add_argument("--revoke", type=int, metavar="NUMBER", help="delete the token with this number")
    parser.add_argument("--name", default="", help="what the new token is for")


def run(args: argparse.Namespace) -> None:
    open_library()
    from django.contrib.auth.models import User

    from zhushu.lexicon.models import NAME_LENGTH, Token, issue_token

    if args.list:
        for token in Token.objects.select_related("user").order_by("id"):
            print(token.pk, token.user.get_username(), token.created_at.date(), token.name, sep="\t")
    elif args.revoke is not None:
        if not Token.objects.filter(pk=args.revoke).delete()[0]:
            raise InputError(f"There is no token {args.revoke}; `zhushu token --list` shows them.")
        print(f"Token {args.revoke} is revoked.", file=sys.stderr)
    else:
        if len(args.name) > NAME_LENGTH or not args.name.isprintable():
            raise InputError(f"A token's name is one line of at most {NAME_LENGTH} characters.")
        user = User.objects.filter(username=args.user, is_active=True).first() if args.user.isprintable() else None
        if user is None:
            raise InputError(f"There is no active user {args.user!r}; `zhushu user NAME` adds one.")
        token, secret = issue_token(user, args.name)
        print(secret)
        may = "read and upload" if user.is_staff else "read only, as its user is no editor"
        print(f"Token {token.pk} may {may}. It is shown only now.", file=sys.stderr)
