"""Citations to copy, in the usual Chinese order: author, title, edition, juan, page, and the passage explained."""

from dataclasses import dataclass

from django.conf import settings
from django.http import HttpRequest
from django.utils.encoding import uri_to_iri
from django.utils.translation import gettext

from zhushu.lexicon.books import Book


@dataclass(frozen=True, slots=True)
class Reference:
    text: str
    url: str

    @property
    def address(self) -> str:
        """The URL with its Chinese legible, as a footnote would print it."""
        return uri_to_iri(self.url)


def place_in_edition(juan: str, page: str) -> str:
    """Kanripo numbers a book's front matter as juan 0."""
    parts = (
        juan and (gettext("front matter") if juan == "0" else gettext("juan %(juan)s") % {"juan": juan}),
        page and gettext("p. %(page)s") % {"page": page},
    )
    return _listed(*parts)


def cite_passage(request: HttpRequest, path: str, classic: Book, number: str, title: str, place: str) -> Reference:
    name = f"《{classic.title}·{title}》" if title else f"《{classic.title}》"
    return Reference(_listed(f"{name}{number}", classic.label, place), _absolute(request, path))


def cite_commentary(request: HttpRequest, path: str, book: Book, place: str, ref: str, quoted: str = "") -> Reference:
    on = ref and gettext("on %(passage)s") % {"passage": ref}
    text = _listed(f"{book.author}《{book.title}》", book.label, place, on)
    if quoted:
        text = gettext("%(source)s: “%(words)s”") % {"source": text, "words": quoted}
    return Reference(text, _absolute(request, path))


def _listed(*parts: str) -> str:
    # Translators: what stands between the parts of a citation.
    return gettext(", ").join(part for part in parts if part)


def _absolute(request: HttpRequest, path: str) -> str:
    return settings.ZHUSHU_SITE_URL + path if settings.ZHUSHU_SITE_URL else request.build_absolute_uri(path)
