import pytest

from pipefriction.testing import parametrize_with_checks


@pytest.mark.filterwarnings("error")
@parametrize_with_checks("pipefriction")
def test_the_bundled_plugins_need_no_advice(check):
    assert check().status in ("passed", "quirk", "skipped")
