"""Prints the lowest version that pyproject.toml allows of each dependency, as constraints for pip."""

import re
import tomllib
from pathlib import Path


def lowest(requirement):
    """
    >>> lowest("psycopg[binary]>=3.2,<4; python_version < '3.14'"), lowest("owlrl")
    ('psycopg==3.2', None)
    """
    found = re.match(r"([\w.-]+)[^;]*?[>~]=\s*([\w.]+)", requirement)
    return found and f"{found[1]}=={found[2]}"


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
    if unbounded := [each for each in project["dependencies"] if not lowest(each)]:
        raise SystemExit(f"pyproject.toml declares no lowest version of {', '.join(unbounded)}")
    optional = [each for extra in project["optional-dependencies"].values() for each in extra]
    print(*sorted(filter(None, map(lowest, {*project["dependencies"], *optional}))), sep="\n")
