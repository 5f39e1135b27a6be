"""An installed copy carries its rules and its grammar, and runs the main job from any folder."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, ROOT, sampled


def pip(*arguments):
    subprocess.run(
        [sys.executable, "-m", "pip", *map(str, arguments), "--quiet", "--no-deps", "--no-build-isolation"],
        check=True,
    )


def from_wheel(folder):
    pip("wheel", ROOT, "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


def from_git(folder):
    """A repository of its own, so that the test sees the working tree and runs outside a checkout too."""
    clone = folder / "clone"
    for name in ("logic_lgg", "rules", "grammars"):
        shutil.copytree(ROOT / name, clone / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, clone)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "copy"]):
        subprocess.run([*git, *arguments], cwd=clone, check=True)
    return f"git+{clone.as_uri()}"


@pytest.mark.heavy
@pytest.mark.parametrize("source", sampled([from_wheel, from_git]))
def test_installed_copy(source, tmp_path):
    if source is from_git and not shutil.which("git"):
        pytest.skip("needs git")
    site = tmp_path / "site"
    pip("install", source(tmp_path), "--target", site)
    shutil.copytree(EXAMPLES / "queries", tmp_path / "elsewhere")

    def run(*command):
        environment = {**os.environ, "PYTHONPATH": str(site)}
        return subprocess.check_output(command, cwd=tmp_path / "elsewhere", env=environment, text=True)

    where = run(sys.executable, "-c", "from logic_lgg.files.shipped import shipped; print(shipped('rules'))")
    assert where.startswith(str(site))
    assert "?x ex:hasAuthor ?y" in run(
        site / "bin/logic-lgg", "lgg", "conference.rq", "journal.rq", "--ontology", "ontology.ttl"
    )
