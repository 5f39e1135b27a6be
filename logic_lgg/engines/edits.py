"""Telling a user of the edits that had no effect, because nothing ran the program."""

from __future__ import annotations

import logging

from logic_lgg.engines.fast_paths import FINGERPRINTS, fingerprint
from logic_lgg.errors import RuleError
from logic_lgg.programs import RuleLibrary
from logic_lgg.programs.canonical import digest

__all__ = ["is_older", "note_unused_edits"]

_RELEASED = """
170736ea9e7c2f90 0d7e070da85dde76 34a04c6370c54cc4 55a4619fc627b793 8efb1eb62ee90f16 27eaeba143cb68d2
51e202aff6a1d617 06a43d13d9d90a83 9f2e05e7ef888f84 615ffd497787f63a e00d045816af5a8d ad7ed17ccca009ac
c711accbe0729149 a1db642825e63971 c559cffca90de80f 0b8e11fe2af920d7 ca2e68c9c98a6619 c84f43f1969aa90b
fc072bb4ec84017d 6c563aeef963931e 2d9d84472cdc3402 9465111467666f02 181d075044a71b4b f5d52970fdb3a07f
6d4a37db84a5928f 9e69c7476d9a006c 41bf6829a3d15c39 59e3744a8cba5dde 066ce55839311b5d 5caa5bd4648a1a89
f29dc17bdc937dc7 1ef191dd6a9f8239 849f855f5a81edc6 1c1c37a0a4ca1de0 b1de00f82f78a138 f8412143cc4bdb14
45b9bf8bdc00c642 88c82ff61bcfd474 134c94dcbfeedb37
"""
"""The released versions of the programs without a fast path. Users have copies, which are no edits."""


def note_unused_edits(library: RuleLibrary) -> None:
    """Once for each program. One that an earlier call used counts as used, since its results are kept."""
    names = [name for name in library.unused_replacements() if f"unused {name}" not in library.noted]
    with library.browsing():
        files = [str(library.path(name)) for name in names if _is_edited(library, name)]
    library.noted.update(f"unused {name}" for name in names)
    if files:
        edited, them = ("is edited", "it") if len(files) == 1 else ("are edited", "them")
        logging.getLogger(__name__).info(
            "%s %s, but this command did not use %s", ", ".join(files), edited, them
        )


def is_older(library: RuleLibrary, name: str) -> bool:
    """Whether this is a version that was shipped before the present one."""
    if name in FINGERPRINTS:
        own, shipped = (fingerprint(one.file(one.path(name)), name) for one in (library, RuleLibrary()))
    else:
        own, shipped = _version(library, name), _version(RuleLibrary(), name)
    return own != shipped and not _is_edited(library, name)


def _is_edited(library: RuleLibrary, name: str) -> bool:
    try:
        if name in FINGERPRINTS:
            return fingerprint(library.file(library.path(name)), name) not in FINGERPRINTS[name]
        return _version(library, name) not in {_version(RuleLibrary(), name), *_RELEASED.split()}
    except RuleError:
        return True


def _version(library: RuleLibrary, name: str) -> str:
    """Of the file alone: an edit of one that it includes is that file's."""
    file = library.source(library.path(name))
    return digest([f"#file {name}.", *(rule.code for rule in file.statements)], None)
