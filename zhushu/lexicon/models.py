"""Tokens for the API. Only a hash is stored, so a copy of the database lets nobody in."""

import hashlib
import secrets

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models

TOKEN_PREFIX = "zhushu_"
NAME_LENGTH = 100


class Token(models.Model):
    """It acts as its user: any user's may read a private library, and an editor's may upload."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=NAME_LENGTH, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name or f"token {self.pk}"


def issue_token(user: User, name: str = "") -> tuple[Token, str]:
    """The new token and its secret, which cannot be had again."""
    secret = TOKEN_PREFIX + secrets.token_urlsafe(32)
    return Token.objects.create(user=user, name=name, digest=_digest(secret)), secret


def holder_of(secret: str) -> User | None:
    token = Token.objects.filter(digest=_digest(secret), user__is_active=True).select_related("user").first()
    return token.user if token else None


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a slow password hash would add nothing but time to each request.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
