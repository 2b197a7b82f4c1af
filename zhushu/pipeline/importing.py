"""Imports several editions as one act: all are checked before any is stored, and bad input undoes the whole."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from zhushu.library.documents import load_classic
from zhushu.library.models import Edition
from zhushu.library.shelving import Description, Upload
from zhushu.pipeline.intake import (
    add_edition,
    check_document,
    read_upload,
    remove_edition,
    retire_sample,
    suggest_title,
    usable_classics,
)
from zhushu.pipeline.models import Job
from zhushu.pipeline.waiting import Progress, wait_for
from zhushu.text.catalog import CatalogRow, read_catalog
from zhushu.text.classic import Classic
from zhushu.text.errors import InputError
from zhushu.text.folding import fold
from zhushu.text.sources import collect

SAMPLE_CATALOG = Path(__file__).with_name("sample") / "catalog.tsv"


@dataclass(eq=False, slots=True)
class Item:
    """An edition that has been read and checked. `base` is a commentary's classic, in this import or the library."""

    upload: Upload
    description: Description
    base: "Item | Edition | None"


@dataclass(frozen=True, slots=True)
class Imported:
    edition: Edition
    new: bool


@dataclass(slots=True)
class Plan:
    """What an import will store. Adding to it raises `InputError` for bad input, and writes nothing."""

    encoding: str = ""
    characters: Mapping[str, str] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    _classics: dict[Item | Edition, Classic] = field(default_factory=dict)

    def add(self, path: Path, base: Item | Edition | None = None, **given: object) -> Item:
        """`given` holds fields of `Description`; a title not given comes from the file's header or name."""
        upload = Upload(collect(path), self.encoding, self.characters)
        with _naming(path):
            document = read_upload(upload)
            classic = check_document(document, None if base is None else self._classic(base))
            title = suggest_title(document, path.resolve().name, "" if base is None else _title(base))
            known = {name: value for name, value in given.items() if value not in (None, "")}
            item = Item(upload, replace(Description(title), **known), base)  # type: ignore[arg-type]
            if base is None:
                self._classics[item] = classic
        self.items.append(item)
        return item

    def add_catalog(self, rows: Sequence[CatalogRow], done: Callable[[], object] = lambda: None) -> None:
        for row in sorted(rows, key=lambda row: bool(row.classic)):
            self.add(
                row.path,
                self._find_classic(row.classic, row.path) if row.classic else None,
                title=row.title,
                label=row.edition,
                author=row.author,
                dynasty=row.dynasty,
                year=row.year,
                terms=row.terms,
            )
            done()

    def _find_classic(self, title: str, path: Path) -> Item | Edition:
        planned = [item for item in self.items if item.base is None]
        candidates: list[Item | Edition] = [*planned, *usable_classics()]
        for candidate in candidates:
            if fold(_title(candidate)) == fold(title):
                return candidate
        raise InputError(f"{path.name}: its classic {title} is in neither the catalog nor the library.")

    def _classic(self, base: Item | Edition) -> Classic:
        if isinstance(base, Edition) and base not in self._classics:
            self._classics[base] = load_classic(base)
        return self._classics[base]


def carry_out(plan: Plan, progress: Progress = lambda jobs: None, *, sample: bool = False) -> list[Imported]:
    """Stores the plan's editions, and returns when they are analysed and indexed."""
    done: dict[Item, tuple[Job, bool]] = {}
    for item in plan.items:
        base = done[item.base][0].edition if isinstance(item.base, Item) else item.base
        done[item] = add_edition(item.upload, item.description, base=base, publish=True, sample=sample)
    ended = wait_for([job for job, _ in done.values()], progress, all_or_none=True)
    if failed := [job for job in ended if job.stopped]:
        message = f"{failed[0].edition}: {failed[0].error or 'Its job was cancelled.'} Nothing was imported."
        for job, new in reversed(done.values()):
            if new and not job.edition.commentaries.exists():
                remove_edition(job.edition)
        raise InputError(message)
    retire_sample()
    return [Imported(Edition.objects.get(pk=job.edition_id), new) for job, new in done.values()]


def load_sample() -> bool:
    """Imports the bundled sample, unless the library has a real edition of its classic. Says whether it is there."""
    rows = read_catalog(SAMPLE_CATALOG)
    real = Edition.objects.public().classics().filter(sample=False).values_list("work__title", flat=True)
    if fold(rows[0].title) in map(fold, real):
        return False
    plan = Plan()
    plan.add_catalog(rows)
    carry_out(plan, sample=True)
    return True


def _title(classic: Item | Edition) -> str:
    return classic.description.title if isinstance(classic, Item) else classic.work.title


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Among twenty files, an error must say which one it is about."""
    try:
        yield
    except InputError as error:
        if path.name in str(error):
            raise
        raise InputError(f"{path.name}: {error}") from error
