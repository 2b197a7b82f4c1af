from zhushu.library.documents import load_classic, read_source
from zhushu.library.models import Edition, Gloss, Note, Quotation
from zhushu.library.permalinks import find_gloss, find_note
from zhushu.library.rows import term_of
from zhushu.text.division import divide


def zhu_xi_on(term):
    return Gloss.objects.get(edition__work__author="朱熹", term=term, kind="meaning")


def test_every_row_selects_its_own_words_in_the_stored_text(sample_library):
    for model, column in ((Quotation, "text"), (Note, "text"), (Gloss, "statement")):
        assert model.objects.exists()
        for row in model.objects.all():
            assert row.edition.text.content[row.start : row.end] == getattr(row, column)


def test_a_gloss_quotes_the_clauses_around_its_headword(sample_library):
    gloss = zhu_xi_on("鮮")
    assert (gloss.passage.ref, gloss.quotation) == ("論語 1.2", "而好犯上者，鮮矣")
    assert sample_library.text.content.startswith(gloss.quotation, gloss.quotation_start)


def test_a_simplified_headword_is_filed_under_the_form_that_the_classic_has_there(shelve_text):
    classic = shelve_text("繪事後素，禮其後乎。\n\n夏后氏以松，殷人以柏。\n", "經")
    shelve_text("绘事后素，礼其后乎。（后，次也。）\n\n夏后氏以松，殷人以柏。（后，君也。）\n", "注", base=classic)
    filed = Gloss.objects.order_by("start").values_list("headword", "term", "definition")
    assert list(filed) == [("后", "後", "次"), ("后", "后", "君")]
    assert len({gloss.term_key for gloss in Gloss.objects.all()}) == 1


def test_a_term_keeps_every_kind_of_character_and_no_punctuation():
    assert term_of("《䷗》，\ue000\n\U00031350 説") == "䷗\ue000\U00031350說"


def test_a_stored_classic_loads_as_it_was_read(sample_library):
    assert load_classic(sample_library) == divide(read_source(sample_library.source))


def test_a_commentary_is_public_only_while_its_classic_is(sample_library):
    assert Edition.objects.public().count() == 4
    Edition.objects.filter(pk=sample_library.pk).update(state="withdrawn")
    assert not Edition.objects.public().exists()
    assert not Gloss.objects.public().exists()


def test_a_link_finds_its_gloss_after_the_statement_has_moved(sample_library):
    gloss = zhu_xi_on("鮮")
    Gloss.objects.filter(pk=gloss.pk).update(start=gloss.start + 1, key="moved")
    assert find_gloss(gloss.edition, gloss.key) == gloss
    assert find_gloss(gloss.edition, "nonsense") is None
    assert find_note(gloss.edition, gloss.start).text.count(gloss.statement) == 1


def test_a_link_to_a_rejected_gloss_finds_nothing(sample_library):
    gloss = zhu_xi_on("鮮")
    Gloss.objects.filter(pk=gloss.pk).update(review="rejected")
    assert find_gloss(gloss.edition, gloss.key) is None
