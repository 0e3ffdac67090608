import pytest

from kitei.schedule.options import ListFile
from schedule.walls import text


@pytest.fixture
def with_list(check, tmp_path):
    """Checks members whose items are in another CSV file."""

    def with_list(members, items, provision="shop.floor", name="walls", **options):
        file = tmp_path / f"{name}.csv"
        file.write_text(items if isinstance(items, str) else text(items), encoding="utf-8")
        return check(text(members), "floors.csv", provision, lists={name: ListFile(file)}, **options)

    return with_list
