import pytest

from tests.conftest import ROOT


@pytest.fixture
def sample():
    """Find a real file of the market's. They are other people's, so they live outside."""
    folder = ROOT.parent / "shared" / "samples"
    if not folder.is_dir():
        pytest.skip("the real samples are not beside this checkout")
    return folder.joinpath
