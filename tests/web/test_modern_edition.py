"""A modern annotated edition all the way through. The passages are typed for this test and are no citable edition."""

import json

import pytest

from zhushu.library.models import Note

CLASSIC = "哀公問社於宰我。宰我對曰：「夏后氏以松，殷人以柏，周人以栗。」\n"
WORDINGS = ("古代祭祀土地神的场所", "古人用来供奉土地神的场所")


@pytest.fixture
def editions(shelve_text):
    classic = shelve_text(CLASSIC, "經")
    for number, wording in enumerate(WORDINGS):
        text = (
            "哀公问社①于宰我。宰我对曰：“夏后氏以松，殷人以柏，周人以栗。”\n"
            f"【注释】\n①社：{wording}。\n"
            "【译文】\n鲁哀公向宰我问社主的事。宰我回答说：“夏代用松木，殷代用柏木，周代用栗木。”\n"
        )
        shelve_text(text, f"今注{number}", base=classic, author=f"注者{number}", year=1980 + number)


def test_the_translation_is_a_layer_of_its_own_and_no_note_keeps_its_label(editions):
    notes = Note.objects.filter(edition__work__title="今注0").order_by("start")
    assert [(note.layer, note.text[:2], note.passage_id is not None) for note in notes] == [
        ("注", "社：", True),
        ("譯", "鲁哀", True),
    ]


def test_two_wordings_are_one_sense_under_their_core_with_both_kept(editions, client):
    (entry,) = json.loads(client.get("/api/v1/terms/社").getvalue())["entries"]
    (sense,) = entry["senses"]
    assert sense["definition"] == "场所"
    assert tuple(citation["wording"] for citation in sense["citations"]) == WORDINGS
    page = client.get("/terms/社").text
    assert all(wording in page for wording in WORDINGS)
