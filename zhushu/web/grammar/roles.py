"""Look up the stored relations: by role, and the partners that a word takes."""

from collections import defaultdict
from dataclasses import dataclass
from urllib.parse import urlencode

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext

from zhushu.lexicon.selection import NotInLibraryError
from zhushu.library.links import passage_path
from zhushu.library.models import Edition, Relation
from zhushu.text.errors import InputError
from zhushu.text.folding import fold, fold_graphic

ROLES = ("subject", "object", "modifier", "coordination")
LONGEST_WORD = 20
MOST_PARTNERS = 15


@dataclass(frozen=True, slots=True)
class RoleQuery:
    """`dependent` in that role towards `head`. Any part may be left open, but not both words."""

    dependent: str = ""
    role: str = ""
    head: str = ""
    classic: str = ""
    exact: bool = False  # keep apart the forms that only simplification merges

    @property
    def path(self) -> str:
        fields = {name: getattr(self, name) for name in ("dependent", "role", "head", "classic")}
        return "/roles?" + urlencode({k: v for k, v in (fields | {"exact": "true" * self.exact}).items() if v})

    def relations(self) -> QuerySet[Relation]:
        """Public relations, in the order of the classics' text."""
        if not (self.dependent or self.head):
            raise InputError(gettext("Give at least one of the two words."))
        if not all(len(word) <= LONGEST_WORD and "\0" not in word for word in (self.dependent, self.head)):
            raise InputError(gettext("Give single words, not phrases."))
        if self.role and self.role not in ROLES:
            raise InputError(gettext("A role is one of: %(roles)s.") % {"roles": ", ".join(ROLES)})
        wanted = self._words(self.dependent, self.head)
        if self.role == "coordination":
            wanted |= self._words(self.head, self.dependent)
        rows = Relation.objects.public().filter(wanted)
        if self.classic:
            classics = Edition.objects.public().classics().values_list("pk", "slug", "work__title")
            named = [pk for pk, slug, title in classics if self.classic == slug or fold(self.classic) == fold(title)]
            if not named:
                raise NotInLibraryError(gettext("The library has no such classic."))
            rows = rows.filter(edition__in=named)
        return (rows.filter(role=self.role) if self.role else rows).order_by("edition_id", "dependent_start")

    def _words(self, dependent: str, head: str) -> Q:
        wanted = Q()
        for side, word in (("dependent", dependent), ("head", head)):
            if word:
                wanted &= Q((f"{side}_key", fold(word)))
                wanted &= Q((side, fold_graphic(word))) if self.exact else Q()
        return wanted


@dataclass(frozen=True, slots=True)
class Hit:
    relation: Relation
    text: str  # the sentence
    start: int  # of the sentence, in the classic

    @property
    def path(self) -> str:
        passage = self.relation.passage
        return sentence_path(passage.edition.slug, passage.number, self.relation.sentence)

    @property
    def spans(self) -> dict[str, tuple[int, int]]:
        row = self.relation
        return {
            "head": (row.head_start - self.start, row.head_end - self.start),
            "dependent": (row.dependent_start - self.start, row.dependent_end - self.start),
        }


@dataclass(frozen=True, slots=True)
class Partner:
    word: str
    count: int
    query: RoleQuery


def sentence_path(slug: str, number: str, index: int) -> str:
    return f"{passage_path(slug, number)}/sentences/{index}"


def hits(rows: QuerySet[Relation]) -> list[Hit]:
    """Give a page of relations their sentences."""
    found = []
    for row in rows.prefetch_related("passage__edition__work"):
        start, end = (offset - row.passage.start for offset in row.passage.sentences[row.sentence - 1])
        found.append(Hit(row, row.passage.text[start:end], row.passage.start + start))
    return found


def partners(term: str, classic: str = "") -> dict[str, list[Partner]]:
    """The commonest `subjects` and `objects` of a term, and the words that it is `subject_of` and `object_of`."""
    found: defaultdict[str, list[Partner]] = defaultdict(list)
    if not term or len(term) > LONGEST_WORD or "\0" in term:
        return {}
    for side, other, suffix in (("head", "dependent", "s"), ("dependent", "head", "_of")):
        rows = RoleQuery(**{side: term}, classic=classic, exact=True).relations().filter(role__in=ROLES[:2])
        for role, word, count in rows.values_list("role", other).annotate(n=Count("*")).order_by("-n", other):
            if len(found[role + suffix]) < MOST_PARTNERS:
                query = RoleQuery(**{side: term, other: word}, role=role, classic=classic, exact=True)
                found[role + suffix].append(Partner(word, count, query))
    return dict(found)
