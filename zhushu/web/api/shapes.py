"""The objects in which the API gives the library's works and texts. Offsets count code points, end exclusive."""

from pydantic import BaseModel, Field

from zhushu.web.api.paging import Page


class WorkEdition(BaseModel):
    """An edition, with the same fields as in the header of an export."""

    id: str
    title: str
    label: str | None
    author: str | None
    dynasty: str | None
    year: int | None
    classic: str | None = Field(description="For a commentary, the id of its classic's edition.")
    checksum: str
    terms_of_use: str | None
    sample: bool
    analyser: int
    url: str
    text_url: str = Field(description="The text that its offsets count in.")


class Work(BaseModel):
    title: str
    author: str | None
    dynasty: str | None
    year: int | None
    classic: str | None = Field(description="For a commentary, its classic's title.")
    editions: list[WorkEdition]


class Chapter(BaseModel):
    number: int
    title: str
    passages: int
    url: str


class Classic(WorkEdition):
    length: int
    chapters: list[Chapter]
    commentaries: list[WorkEdition]


class Commentary(WorkEdition):
    length: int
    coverage: float | None = Field(description="The share of the classic that it quotes.")
    quotations: int
    notes: int
    glosses: int


class Stretch(BaseModel):
    start: int
    end: int
    juan: str | None
    page: str | None


class Passage(Stretch):
    ref: str
    number: str
    title: str | None
    text: str
    sentences: list[tuple[int, int]]
    url: str


class ChapterPage(Page[Passage]):
    number: int
    title: str


class Variant(BaseModel):
    start: int
    end: int
    classic_start: int
    classic_end: int
    reading: str
    classic_reading: str


class Quotation(Stretch):
    classic_start: int
    classic_end: int
    text: str
    confidence: float
    variants: list[Variant]


class Gloss(Stretch):
    id: str
    ref: str
    headword: str = Field(description="The classic's form, under which it is filed.")
    written: str = Field(description="The headword as the commentary writes it.")
    kind: str
    subtype: str
    definition: str
    statement: str
    quotation: str
    speaker: str | None
    layer: str
    commentator: str = Field(description="Whose gloss it is: the speaker's, or that of whoever wrote its layer.")
    alternative: bool
    reading: dict[str, str | None] | None
    formula: str | None
    confidence: float
    review: str
    classic_start: int
    classic_end: int
    url: str


class Note(Stretch):
    ref: str | None = Field(description="Null, like its span of the classic, for a note that could not be placed.")
    classic_start: int | None
    classic_end: int | None
    layer: str
    text: str
    glosses: list[Gloss]
    url: str


class Remarks(BaseModel):
    """What one commentary has on a passage."""

    commentary: str
    edition: str
    author: str | None
    year: int | None
    quotations: list[Quotation]
    notes: list[Note]


class AnnotatedPassage(Passage):
    classic: str
    chapter: int
    commentaries: list[Remarks] = Field(description="Oldest first.")
