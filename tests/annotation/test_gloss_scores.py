"""Glosses on real editions: the scores may not drop, and the paper's own example comes out whole."""

import pytest

pytestmark = pytest.mark.corpus

# Each floor is the figure in docs/accuracy.md, less what one or two glosses weigh in that key.
FLOORS = {}
