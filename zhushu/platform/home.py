"""The data folder, and the secret key that the first run leaves in it."""

import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path

from zhushu.text.errors import InputError


def data_folder() -> Path:
    folder = Path(os.environ.get("ZHUSHU_HOME") or user_data_path("zhushu", appauthor=False)).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use {folder} as the data folder ({error.strerror}); set ZHUSHU_HOME.") from error
    return folder


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        from filelock import FileLock

        # Written aside and renamed, so that a process starting at the same moment never reads half a key.
        with FileLock(folder / "setup.lock"):
            if not path.exists():
                handle, draft = tempfile.mkstemp(dir=folder)
                with os.fdopen(handle, "w") as file:
                    file.write(secrets.token_urlsafe(50))
                Path(draft).replace(path)
    return path.read_text().strip()
