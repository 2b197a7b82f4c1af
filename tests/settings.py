"""The product's settings, pointed away from the developer's own library and services."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("ZHUSHU_") and not name.startswith("ZHUSHU_TEST_")]:
    if name != "ZHUSHU_SHARED":
        del os.environ[name]
os.environ["ZHUSHU_HOME"] = tempfile.mkdtemp(prefix="zhushu-tests-")
atexit.register(shutil.rmtree, os.environ["ZHUSHU_HOME"], ignore_errors=True)
if url := os.environ.get("ZHUSHU_TEST_DATABASE_URL"):
    os.environ["ZHUSHU_DATABASE_URL"] = url

from zhushu.platform.settings import *  # noqa: E402, F403
from zhushu.platform.settings import DATABASES, ZHUSHU_HOME  # noqa: E402

if not url:
    # A file, since threads cannot wait for each other's locks in a shared in-memory database.
    DATABASES["default"]["TEST"] = {"NAME": ZHUSHU_HOME / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
