import json

import pytest

from zhushu.library.models import Edition, Gloss, Source, Work
from zhushu.pipeline import analysing
from zhushu.pipeline.importing import SAMPLE_CATALOG, load_sample
from zhushu.pipeline.models import Job
from zhushu.platform.cli import main
from zhushu.text.errors import InputError

SAMPLE = SAMPLE_CATALOG.parent
CLASSIC, JIZHU, JIJIE = (str(SAMPLE / name) for name in ("lunyu.txt", "jizhu.txt", "jijie.txt"))
BAD_FILES = {
    "empty": b"",
    "binary": bytes(range(256)) * 8,
    "another book": "關關雎鳩，在河之洲。（關關，和聲也。）窈窕淑女，君子好逑。（逑，匹也。）".encode(),
    "missing": None,
}
pytestmark = pytest.mark.django_db


def contents():
    return [list(model.objects.order_by("pk").values()) for model in (Work, Edition, Source, Gloss, Job)]


@pytest.fixture(params=BAD_FILES)
def bad_file(request, tmp_path):
    path = tmp_path / "bad.txt"
    if BAD_FILES[request.param] is not None:
        path.write_bytes(BAD_FILES[request.param])
    return str(path)


def test_an_import_is_analysed_and_public_on_return(capsys):
    assert main(["import", CLASSIC, JIZHU, "--title", "論語集注", "--author", "朱熹", "--year", "1177"]) == 0
    gloss = Gloss.objects.public().get(term="鮮", kind="meaning")
    assert (gloss.definition, gloss.edition.work.author, gloss.passage.number) == ("少", "朱熹", "1.2")
    assert "lunyu: 5 passages" in capsys.readouterr().out


def test_importing_twice_changes_nothing(capsys):
    main(["import", "--catalog", str(SAMPLE_CATALOG)])
    before = contents()
    assert main(["import", "--catalog", str(SAMPLE_CATALOG)]) == 0
    assert main(["import", CLASSIC, JIZHU]) == 0
    assert contents() == before
    assert capsys.readouterr().out.count("already in the library") == 6


def test_one_bad_file_gets_one_message_and_nothing_is_imported(bad_file, capsys):
    assert main(["import", CLASSIC, JIZHU, bad_file]) == 1
    printed = capsys.readouterr()
    assert printed.out == ""
    assert printed.err.startswith("zhushu: ")
    assert printed.err.count("\n") == 1
    assert "bad.txt" in printed.err
    assert contents() == [[]] * 5


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ([JIZHU, CLASSIC], "Give the classic first"),
        ([CLASSIC, CLASSIC], "classic itself"),
        ([SAMPLE_CATALOG], "--catalog"),
    ],
)
def test_files_in_the_wrong_role_are_refused(arguments, advice, capsys):
    assert main(["import", *map(str, arguments)]) == 1
    assert advice in capsys.readouterr().err
    assert contents() == [[]] * 5


def test_an_import_says_what_it_lacks_and_what_it_left_alone(tmp_path, capsys):
    for name in ("jijie.txt", "jizhu.txt"):
        (tmp_path / name).write_bytes((SAMPLE / name).read_bytes())
    assert main(["import", CLASSIC, str(tmp_path)]) == 0
    remarks = capsys.readouterr().err
    assert "no author or no year" in remarks
    assert "import each by itself" in remarks
    assert main(["import", CLASSIC, str(tmp_path), "--author", "何晏"]) == 0
    assert "left as they are" in capsys.readouterr().err


def test_analyze_answers_a_bad_file_with_one_message(bad_file, capsys):
    assert main(["analyze", CLASSIC, bad_file]) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)


def test_analyze_prints_offsets_into_the_files_themselves(capsys):
    assert main(["analyze", CLASSIC, JIJIE]) == 0
    result = json.loads(capsys.readouterr().out)
    classic, commentary = ((SAMPLE / name).read_text(encoding="utf-8") for name in ("lunyu.txt", "jijie.txt"))
    gloss = next(gloss for gloss in result["glosses"] if gloss["headword"] == "蔽")
    assert commentary[gloss["start"] : gloss["end"]] == "蔽，猶當也"
    assert classic[gloss["classic_start"] : gloss["classic_end"]] == "蔽"
    assert (gloss["kind"], gloss["definition"], gloss["speaker"], gloss["layer"]) == ("meaning", "當", "包咸", "注")


def test_a_job_that_fails_late_undoes_the_import(monkeypatch, capsys):
    def refuse(*texts):
        raise InputError("No good.")

    monkeypatch.setattr(analysing, "align", refuse)
    assert main(["import", CLASSIC, JIZHU]) == 1
    assert "No good. Nothing was imported." in capsys.readouterr().err
    assert contents() == [[]] * 5


def test_a_commentary_headed_with_its_classics_title_is_told_apart_by_its_file_name(tmp_path):
    for name, source in (("KR1", "lunyu.txt"), ("KR2", "jijie.txt"), ("KR3", "jizhu.txt")):
        body = (SAMPLE / source).read_text(encoding="utf-8").replace("\n", "¶\n")
        (tmp_path / f"{name}.txt").write_text(f"# -*- mode: mandoku-view -*-\n#+TITLE: 論語\n{body}", encoding="utf-8")
    assert main(["import", *map(str, sorted(tmp_path.iterdir()))]) == 0
    assert {work.title for work in Work.objects.all()} == {"論語", "論語 (KR2)", "論語 (KR3)"}


def test_a_real_classic_takes_the_place_of_the_sample(sample_library, tmp_path):
    real = tmp_path / "论语.txt"
    real.write_text((SAMPLE / "lunyu.txt").read_text(encoding="utf-8") + "\n子曰：「君子不器。」\n", encoding="utf-8")
    assert main(["import", str(real)]) == 0
    assert [edition.sample for edition in Edition.objects.all()] == [False]
    assert not load_sample()


def test_reanalyze_redoes_only_what_an_older_analyser_made(sample_library, capsys):
    Edition.objects.filter(work__author="朱熹").update(analyser=0)
    assert main(["reanalyze"]) == 0
    assert [edition.work.author for edition in Edition.objects.filter(revision=2)] == ["朱熹"]
    assert main(["reanalyze"]) == 0
    assert "up to date" in capsys.readouterr().out
