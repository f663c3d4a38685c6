import pytest

from gdm.errors import InputError
from gdm.formats.load import load


@pytest.fixture
def model(tmp_path):
    """Write the inside of an <opsa-mef> element as a file. Its first line is the file's first."""

    def write(body, name="model.xml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"<opsa-mef>{body}</opsa-mef>", encoding="utf-8")
        return path

    return write


@pytest.fixture
def refusal(model):
    """The message with which a model is refused."""

    def read(body):
        with pytest.raises(InputError) as caught:
            load(model(body))
        return str(caught.value)

    return read
