import pytest

from zhushu.annotation.formulae import list_formulae
from zhushu.library import trials

BUT_YOU = [formula.name for formula in list_formulae() if formula.name != "you"]


def changes(preview):
    return {name: [gloss.definition for gloss, _ in some] for name, _, some in preview.context["preview"]["groups"]}


def test_the_preview_shows_what_saving_then_does_and_undo_takes_it_back(desk, commentary, shown):
    before = set(commentary.glosses.values_list("definition", flat=True))
    preview = desk.submit(desk.open("formulae", "試注"), used=BUT_YOU, added="以X當作Y解")
    assert changes(preview) == {"Would be gained": ["路"], "Would go with the formulae switched off": ["根"]}
    assert shown("道") == []
    saved = desk.submit(preview, save="")
    assert set(commentary.glosses.values_list("definition", flat=True)) == before - {"根"} | {"路"}
    assert shown("道") == ["路"]
    back = desk.submit(saved, used=[*BUT_YOU, "you"], added="")
    assert changes(back) == {"Would be gained": ["根"], "Would be lost or read otherwise": ["路"]}
    desk.undo(commentary)
    assert set(commentary.glosses.values_list("definition", flat=True)) == before


def test_an_accepted_gloss_outlasts_its_formula(desk, commentary, shown):
    desk.judge(commentary.glosses.get(term="本"), "accept")
    preview = desk.submit(desk.open("formulae", "試注"), used=BUT_YOU)
    assert "No gloss would change" in desk.text(preview)
    desk.submit(preview, save="")
    assert shown("本") == ["根"]


def test_a_long_book_is_previewed_in_parts_that_together_miss_nothing(desk, commentary, monkeypatch):
    commentary.disabled_formulae = ["plain"]
    commentary.save()
    whole = trials.try_formulae(commentary, [], []).gained
    monkeypatch.setattr(trials, "PART_LENGTH", 20)
    parts = trials.try_formulae(commentary, [], []).parts
    assert parts > 1 and whole
    assert [each for part in range(parts) for each in trials.try_formulae(commentary, [], [], part + 1).gained] == whole
    assert trials.try_formulae(commentary, ["plain"], ["以X當作Y解"]).parts == 1
    assert "part 2 of" in desk.text(desk.submit(desk.open("formulae", "試注"), used=[*BUT_YOU, "you"], part=2))


@pytest.mark.parametrize("pattern", ["(X+)+Y", "X，100%Y", "X" + "(之|也|者)" * 12 + "Y", "Y也", "X，Y" + "也" * 200])
def test_a_pattern_that_is_faulty_or_could_run_long_is_refused_and_kept_in_the_form(desk, commentary, pattern, fresh):
    response = desk.submit(desk.open("formulae", "試注"), added=pattern, save="")
    assert "pattern" in response.context["form"].errors["added"][0]
    assert pattern in desk.text(response)
    assert fresh(commentary).added_formulae == []
