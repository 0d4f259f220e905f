import pytest

pytest.register_assert_rewrite("tests.drill.busy_day_checks")
