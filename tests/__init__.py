import pytest

pytest.register_assert_rewrite("tests.curves", "tests.support")
