import os
import subprocess
from pathlib import Path

import pytest

import dcfg


@pytest.fixture(scope="session")
def root() -> Path:
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def telescope_file(root: Path) -> Path:
    return root / "examples/telescope/telescope.dcfg"


@pytest.fixture(scope="session")
def telescope(telescope_file: Path) -> dcfg.Grammar:
    return dcfg.Grammar.from_file(telescope_file)


@pytest.fixture(scope="session")
def cli(root: Path) -> Path:
    """The dcfg program: the one that DCFG_CLI names, or else one built now."""
    if "DCFG_CLI" in os.environ:
        return Path(os.environ["DCFG_CLI"]).resolve()
    target = root / "target"
    subprocess.run(["cargo", "build", "-p", "dcfg", "--target-dir", target], cwd=root, check=True)
    return target / "debug/dcfg"


@pytest.fixture(scope="session")
def nltk_data() -> Path:
    return Path(os.environ["DCFG_DATA"]) / "nltk"
