from zhushu.library.models import Edition
from zhushu.web.site.related import compounds
from zhushu.web.site.state import current_state


def test_compounds_follow_the_library_as_editions_come_and_go(shelve_text):
    def found():
        return [word.term for word in compounds("辰", current_state())]

    classic = shelve_text("為政以德，譬如北辰，居其所而眾星共之。\n", "經")
    assert found() == []
    commentary = shelve_text("為政以德，譬如北辰，居其所而眾星共之。（北辰，北極也。）\n", "注", base=classic)
    assert found() == ["北辰"]
    Edition.objects.filter(pk=commentary.pk).update(state="withdrawn")
    assert found() == []
