"""`python -m zhushu` is the `zhushu` command."""

import sys

from zhushu.platform.cli import main

sys.exit(main())
