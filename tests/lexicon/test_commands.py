import json
import os
from contextlib import nullcontext

import pytest
from django.contrib.auth.models import User

from tests.lexicon.reading_back import citations
from zhushu.lexicon import exporting
from zhushu.lexicon.models import Token, holder_of
from zhushu.platform import progress
from zhushu.platform.cli import main


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main([str(argument) for argument in arguments]), *capsys.readouterr())


def headwords(output):
    return {entry["headword"] for entry in json.loads(output)["entries"]}


def test_the_flags_select_as_the_api_does(sample, run, client, settings):
    settings.ZHUSHU_SITE_URL = "https://zhushu.example"
    choices = {
        "term": "鲜",
        "classic": "論語",
        "commentary": "論語集注",
        "period": "宋",
        "layer": "注",
        "kind": "sound",
    }
    choices["confidence"] = "0.5"
    status, out, err = run("export", *(f"--{name}={value}" for name, value in choices.items()))
    assert (status, err) == (0, "")
    assert out.encode() == client.get("/api/v1/export", choices).getvalue()
    [citation] = citations(json.loads(out))
    assert citation["url"].startswith("https://zhushu.example/commentaries/")


@pytest.mark.parametrize(
    ("encoding", "between"), [("utf-8-sig", "\r\n"), ("utf-16", "\n\n"), ("big5", "，"), ("gbk", "\u3000")]
)
def test_a_word_list_reads_as_people_save_it(sample, run, tmp_path, encoding, between):
    (tmp_path / "words.txt").write_bytes(between.join(["鮮", "本", "君子國", "天下之事", "大學之道"]).encode(encoding))
    assert headwords(run("export", "--words", tmp_path / "words.txt")[1]) == {"鮮", "本"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--words", "empty.txt"], "lists no Chinese word"),
        (["--words", "absent.txt"], "absent.txt"),
        (["--term", " "], "--term is empty"),
        (["--commentary", "孟子集注"], "論語集注"),
        (["--confidence", "high"], "from 0 to 1"),
        (["--format", "pairs"], "Choose one commentary"),
        (["--output", "absent/out.json"], "no folder"),
    ],
)
def test_bad_input_gets_one_message_and_no_output(sample, run, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty.txt").write_text("\n")
    status, out, err = run("export", *arguments)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert cause in err


def test_an_empty_selection_is_a_valid_export_with_a_warning(sample, run):
    status, out, err = run("export", "--reviewed")
    assert (status, headwords(out)) == (0, set())
    assert "No gloss" in err


def test_a_failed_export_leaves_the_last_file_as_it_was(sample, run, tmp_path, monkeypatch):
    target = tmp_path / "lexicon.json"
    assert run("export", "-o", target)[:2] == (0, "")
    before = target.read_bytes()

    def interrupted(rows, books):
        raise KeyboardInterrupt

    monkeypatch.setattr(exporting, "stream_entries", interrupted)
    assert run("export", "-o", target)[0] == 130
    assert (target.read_bytes(), list(tmp_path.iterdir())) == (before, [target])


def test_a_device_is_written_to_and_not_replaced(sample, run, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    assert run("export", "--term", "本", "-o", tmp_path / "pipe")[0] == 0
    assert headwords(os.read(reader, 60_000)) == {"本"}
    os.close(reader)


def test_progress_runs_from_nothing_to_all(sample, run, monkeypatch):
    shares = []
    monkeypatch.setattr(progress, "share_bar", lambda description: nullcontext(shares.append))
    monkeypatch.setattr(exporting, "_ROWS_A_REPORT", 10)
    run("export")
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1) and len(shares) > 3


def test_a_token_is_shown_once_stored_as_a_hash_and_can_be_revoked(db, run):
    user = User.objects.create_user("editor", is_staff=True)
    secret = run("token", "editor", "--name", "nightly upload")[1].strip()
    assert holder_of(secret) == user
    assert secret not in str(Token.objects.values().get())
    number, name, _, purpose = run("token", "--list")[1].rstrip("\n").split("\t")
    assert (name, purpose) == ("editor", "nightly upload")
    assert run("token", "--revoke", number)[0] == 0
    assert holder_of(secret) is None
    assert run("token", "--revoke", number)[0] == run("token", "nobody")[0] == 1
