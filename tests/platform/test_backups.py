import json
import zipfile
from pathlib import Path

import pytest
from django.contrib.auth.models import User
from django.core import serializers

from zhushu.library.models import Edition, Gloss, Note, Passage, Quotation, Source, SourceFile, Text, Work
from zhushu.pipeline.models import Job
from zhushu.platform.cli import main

pytestmark = pytest.mark.django_db(transaction=True)


def contents():
    models = (User, Work, Edition, Source, SourceFile, Text, Passage, Quotation, Note, Gloss, Job)
    return [serializers.serialize("python", model.objects.order_by("pk")) for model in models]


def rewritten(path, change):
    """A copy of the backup, with `change` applied to its members."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    with zipfile.ZipFile(path.with_name("changed.zip"), "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return str(path.with_name("changed.zip"))


@pytest.fixture
def backup(sample_library, tmp_path):
    User.objects.create_user("編者", password="old password", is_staff=True)
    assert main(["backup", str(tmp_path / "library.zip")]) == 0
    return tmp_path / "library.zip"


def test_a_restored_library_equals_the_one_backed_up_and_is_searchable(backup, client):
    before = contents()
    Gloss.objects.all().delete()
    User.objects.create_user("newcomer")
    assert main(["restore", str(backup), "--replace"]) == 0
    assert contents() == before
    assert client.get("/api/v1/search", {"q": "巧言", "scope": "classic"}).json()["total"] == 1
    assert backup.stat().st_mode & 0o077 == 0


def test_the_first_releases_backup_opens_whole_and_keeps_its_correction_through_reanalysis():
    """The file holds the bundled sample with one gloss rejected. It stands for users' data: never write it again."""
    assert main(["restore", str(Path(__file__).with_name("released") / "backup-1.zip")]) == 0
    assert Edition.objects.public().count() == 4
    assert User.objects.get().is_staff
    for _ in ("as restored", "as analysed again"):
        on_xian = Gloss.objects.filter(term="鮮", edition__work__author="朱熹").order_by("start")
        assert list(on_xian.values_list("definition", "review")) == [("上聲", "rejected"), ("少", "unreviewed")]
        assert main(["reanalyze", "--all"]) == 0


def test_neither_command_overwrites_unless_told_to(backup, capsys):
    assert main(["backup", str(backup)]) == 1
    assert main(["restore", str(backup)]) == 1
    errors = capsys.readouterr().err
    assert "--overwrite" in errors
    assert "--replace" in errors


def test_a_backup_made_at_older_migrations_is_migrated_as_it_is_restored(backup):
    def older(manifest, members):
        manifest["migrations"] = [node for node in manifest["migrations"] if node[0] != "auth"]
        manifest["migrations"].append(["auth", "0007_alter_validators_add_error_messages"])

    before = contents()
    Gloss.objects.all().delete()
    assert main(["restore", rewritten(backup, older), "--replace"]) == 0
    assert contents() == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda manifest, members: manifest["migrations"].append(["library", "9999_future"]), "newer Zhushu"),
        (lambda manifest, members: members.pop("library.note.jsonl"), "damaged"),
        (lambda manifest, members: members.update({"library.gloss.jsonl": b""}), "rows of library.gloss are missing"),
        (lambda manifest, members: members.update({"library.gloss.jsonl": b"[1, 2]\n"}), "damaged"),
    ],
)
def test_a_backup_that_cannot_be_used_changes_nothing(backup, change, message, capsys):
    before = contents()
    assert main(["restore", rewritten(backup, change), "--replace"]) == 1
    assert message in capsys.readouterr().err
    assert contents() == before
