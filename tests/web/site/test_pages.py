"""What holds for every page of the site."""

from urllib.parse import urlencode

import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from zhushu.library import correcting, links
from zhushu.library.models import Change, Chapter, Edition, Gloss, Passage

MARKUP = "<xss a=\"'>&amp;"


def pages_of(commentary):
    gloss = commentary.glosses.filter(term="鮮", kind="meaning").earliest("start")
    note = commentary.notes.filter(start__lte=gloss.start).latest("start")
    classic, at = commentary.base.slug, f"?at={gloss.classic_start}-{gloss.classic_end}"
    chapter = links.chapter_path(classic, 1)
    return [
        *("/", "/headwords", "/terms/鮮", "/terms/鮮?sense=meaning-少", "/terms/少", links.classic_path(classic)),
        *(chapter + at, f"{chapter}/parallel?{urlencode({'with': commentary.slug})}"),
        links.passage_path(classic, gloss.passage.number) + at,
        links.commentary_path(commentary.slug),
        links.note_path(commentary.slug, note.start),
        links.gloss_path(commentary.slug, gloss.key),
    ]


@pytest.mark.parametrize("name", ["論語-樣本", "a b?c#d%e&f'g"])
def test_the_quick_paths_agree_with_the_routes(name):
    for route, path, arguments in (
        ("term", links.term_path, [name]),
        ("classic", links.classic_path, [name]),
        ("chapter", links.chapter_path, [name, 3]),
        ("passage", links.passage_path, [name, name]),
        ("commentary", links.commentary_path, [name]),
        ("note", links.note_path, [name, 71]),
        ("gloss", links.gloss_path, [name, "71m58-2"]),
    ):
        assert path(*arguments) == reverse(route, args=arguments)


def test_queries_do_not_grow_with_the_results(lunyu, client):
    def queries():
        counts = []
        for path in pages_of(first):
            with CaptureQueriesContext(connection) as captured:
                assert client.get(path).status_code == 200
            counts.append(len(captured))
        return counts

    first = lunyu("甲注", "鮮，少也。", author="甲", year=100)
    lunyu("乙注", "孝，順也。", author="乙", year=150)
    few = queries()
    for n, sense in enumerate("寡罕希"):
        notes = f"鮮，少也。鮮，{sense}也。鮮，仙善反。弟，順也。上，君也。鮮，一作尟。"
        lunyu(f"注{n}", notes, f"鮮，{sense}也。巧，好也。", author=sense, year=200 + n)
    assert queries() == few


def test_every_page_has_one_heading_and_a_json_twin_that_answers(sample_library, show, client):
    for path in pages_of(Edition.objects.get(slug="論語集注-樣本")):
        page = show(path)
        assert len(page.tree.findall(".//h1")) == 1
        if path != "/terms/少":
            (twin,) = page.tree.xpath("//link[@type='application/json']/@href")
            assert client.get(twin).status_code == 200, twin


def test_a_commentarys_downloads_answer(sample_library, show, client):
    downloads = show("/commentaries/論語集注-樣本").links("bare")
    assert [client.get(link).status_code for link in downloads] == [200] * 3


def test_markup_in_texts_titles_and_addresses_stays_text(lunyu, show):
    named = dict.fromkeys(("author", "label", "dynasty", "terms"), MARKUP)
    commentary = lunyu(MARKUP, f"鮮，少也。{MARKUP}", year=1, **named)
    Chapter.objects.update(title=MARKUP)
    Passage.objects.update(title=MARKUP)
    Gloss.objects.update(**dict.fromkeys(("definition", "statement", "speaker", "layer", "formula", "page"), MARKUP))
    asked = urlencode(dict.fromkeys(("word", "radical", "layer", "page", "from"), MARKUP))
    for path in pages_of(commentary):
        for address in (path, f"{path}{'&' if '?' in path else '?'}{asked}"):
            assert "<xss" not in show(address).response.content.decode(), address
    assert MARKUP in show(links.commentary_path(commentary.slug)).text()
    assert "<xss" not in show(links.term_path(MARKUP)).response.content.decode()


@pytest.mark.parametrize("state", [Edition.State.DRAFT, Edition.State.WITHDRAWN])
def test_an_edition_that_is_not_public_shows_nowhere(lunyu, client, state):
    public = lunyu("公開注", "鮮，少也。")
    hidden = lunyu("未刊注", "鮮，少也。秘稿之文。孝，秘也。", author="秘人")
    paths, own = pages_of(public), pages_of(hidden)[-3:]
    assert "未刊注" in client.get("/terms/鮮").content.decode()
    Edition.objects.filter(pk=hidden.pk).update(state=state)
    for path in paths:
        content = client.get(path).content.decode()
        assert not any(word in content for word in ("未刊注", "秘", '">孝</')), path
    assert [client.get(path).status_code for path in own] == [404] * 3


def test_a_rejected_gloss_shows_nowhere(lunyu, show):
    commentary = lunyu("注", "鮮，少也。孝，順也。")
    rejected = commentary.glosses.get(term="孝")
    commentary.glosses.filter(term="孝").update(review=Gloss.Review.REJECTED)
    page = show("/classics/論語/1.1")
    assert page.texts("word") == page.texts("headword") == ["鮮"]
    assert not show("/terms/孝").all("sense")
    show(links.gloss_path(commentary.slug, rejected.key), 404)


def test_an_editors_correction_shows_at_once_and_only_editors_are_offered_one(sample_library, client, show, admin_user):
    paths = pages_of(Edition.objects.get(slug="論語集注-樣本"))
    assert not [path for path in paths if "/desk/" in client.get(path).content.decode()]
    client.force_login(admin_user)
    gloss = Gloss.objects.get(edition__slug="論語集注-樣本", term="鮮", kind="meaning")
    names = [gloss.edition.slug, gloss.key]
    assert reverse("edit-gloss", args=names) in show("/terms/鮮").links("sense")
    for path, route, arguments in (
        (paths[-1], "edit-gloss", names),
        (paths[-2], "add-gloss", [names[0], int(paths[-2].rpartition("/")[2])]),
        (paths[-3], "edition", names[:1]),
    ):
        assert reverse(route, args=arguments) in show(path).tree.xpath("//main//@href")
    correcting.review_gloss(gloss.edition, gloss, Change.Action.REJECT, admin_user)
    assert show("/terms/鮮").texts("who") == ["何晏 242"]


def test_an_address_that_names_nothing_gets_the_sites_own_page(sample_library, show):
    classic, commentary = "/classics/論語-樣本", "/commentaries/論語集注-樣本"
    for path in (
        *("/nowhere", "/classics/孟子", "/classics/論語集注-樣本", "/commentaries/論語-樣本", f"{classic}/9.9"),
        *(f"{classic}/%00", f"{classic}/chapters/{'9' * 30}", f"{classic}/chapters/chosen", f"{commentary}/glosses/x"),
        *("/terms/，", f"/terms/{'之' * 300}", "/terms/鮮?sense=x"),
    ):
        assert "There is no such page" in show(path, 404).text(), path
    assert show(f"{commentary}/notes/{'9' * 30}").all("whole-note")


def test_the_page_for_a_server_error_needs_no_request_or_database():
    assert "Something went wrong" in render_to_string("500.html")


@pytest.mark.parametrize(
    ("asked", "language", "heading"),
    [("zh-TW", "zh-Hant", "義項"), ("zh-HK", "zh-Hant", "義項"), ("zh-CN", "zh-Hans", "义项"), ("fr", "en", "Senses")],
)
def test_the_interface_speaks_the_browsers_language(sample_library, show, asked, language, heading):
    page = show("/terms/鮮", headers={"accept-language": asked})
    assert (page.tree.get("lang"), page.tree.get_element_by_id("senses").text.strip()) == (language, heading)
