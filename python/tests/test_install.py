"""`pip install` in a clean virtual environment outside the checkout. The builds are debug builds."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.install

USE = """
import importlib.util, pathlib, sys, dcfg
package = pathlib.Path(dcfg.__file__).parent
assert package.is_relative_to(sys.prefix) and not importlib.util.find_spec("nltk")
assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
print(dcfg.Grammar.from_string('S -> "a" S?;').parse("a a"))
"""


@pytest.fixture
def environment(root: Path) -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    target = {"CARGO_TARGET_DIR": str(root / "python/target")}
    return target | kept | {"MATURIN_PEP517_ARGS": "--profile dev --locked"}


def install_and_use(requirement: str | Path, folder: Path, environment: dict[str, str]) -> str:
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    python = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    install = [python, "-m", "pip", "install", requirement]
    subprocess.run(install, cwd=folder, env=environment, check=True)
    return subprocess.check_output([python, "-c", USE], cwd=folder, env=environment, text=True)


def test_from_a_wheel(root: Path, tmp_path: Path, environment: dict[str, str]) -> None:
    build = ["maturin", "build", "--locked", "--out", tmp_path]
    subprocess.run(build, cwd=root / "python", env=environment, check=True)
    [wheel] = tmp_path.glob("dcfg-*-abi3-*.whl")
    assert install_and_use(wheel, tmp_path, environment) == "(S a (S a))\n"


def test_from_a_git_url(root: Path, tmp_path: Path, environment: dict[str, str]) -> None:
    """This installs the last commit."""
    url = f"git+{root.as_uri()}#subdirectory=python"
    assert install_and_use(url, tmp_path, environment) == "(S a (S a))\n"
