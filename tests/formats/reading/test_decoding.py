"""Files as people save them give the text of a clean file, or a message that names the cause."""

import bz2
import gzip
import io
import lzma
import os
import threading
import zipfile

import pytest

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import read_text

TEXT = '# café\n<a:s> <a:p> """two\nlines""" .\n'
UTF8 = TEXT.encode()


def message(path, encoding=None):
    with pytest.raises(InputError) as caught:
        read_text(path, encoding)
    return str(caught.value)


SAVED = {
    "mark": b"\xef\xbb\xbf" + UTF8,
    "joined files with marks": b"\xef\xbb\xbf" + UTF8.replace(b"\n<", b"\n\xef\xbb\xbf<"),
    **{name: TEXT.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be")},
    "crlf": UTF8.replace(b"\n", b"\r\n"),
    "crlf twice": UTF8.replace(b"\n", b"\r\r\n"),
    "cr": UTF8.replace(b"\n", b"\r"),
    "dos end of file": UTF8 + b"\x1a",
    "gzip": gzip.compress(UTF8),
    "gzip in two members": gzip.compress(UTF8[:9]) + gzip.compress(UTF8[9:]),
    "bzip2": bz2.compress(UTF8),
    "xz": lzma.compress(UTF8),
    "gzip of utf-16 and crlf": gzip.compress(TEXT.replace("\n", "\r\n").encode("utf-16")),
}


@pytest.mark.parametrize("way", SAVED)
def test_same_text(save, way):
    assert read_text(save(SAVED[way])) == TEXT


def test_a_carriage_return_in_a_unix_file_is_data(save):
    assert read_text(save('#\n"""a\r\nb\rc"""\n')) == '#\n"""a\r\nb\rc"""\n'


def test_standard_input_can_be_read_twice(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(UTF8))))
    assert [read_text("-"), read_text("-")] == [TEXT, TEXT]


def test_named_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[bz2.compress(UTF8)], daemon=True).start()
    assert read_text(pipe) == TEXT


def test_a_legacy_encoding_is_named_and_then_read(save):
    path = save(TEXT.encode("cp1252"))
    assert message(path) == (
        f"{path}:1:6: this is not UTF-8; "
        "it looks like Windows-1252 or Latin-1 ('café'): try --encoding cp1252"
    )
    assert read_text(path, "Windows-1252") == TEXT


@pytest.mark.parametrize(
    ("word", "encoding"), [("Москва", "cp1251"), ("東京都", "shift_jis"), ("北京市", "gbk")]
)
def test_other_scripts_are_shown_in_the_encodings_that_fit(save, word, encoding):
    assert f"'{word}' in {encoding}" in message(save(f'<a:s> <a:p> "{word}" .'.encode(encoding)))


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16"])
@pytest.mark.parametrize("content", [UTF8, TEXT.encode("utf-16")])
def test_the_option_leaves_unicode_files_of_the_same_run_alone(save, content, encoding):
    assert read_text(save(content), encoding) == TEXT


def test_xml_declares_its_own_encoding(save):
    text = '<?xml version="1.0" encoding="ISO-8859-15"?><a>€</a>'
    assert read_text(save(text.encode("iso-8859-15"))) == text


def zipped():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("a.ttl", TEXT)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<!DOCTYPE html>\n<html><title>404 Not Found</title>", "an HTML page (titled '404 Not Found')"),
        (b"\n<!-- x -->\n<HTML lang=fr>introuvable \xe9", "an HTML page"),
        (zipped(), "a zip archive"),
        (b"\x89PNG\r\n\x1a\n\0\0", "a binary file"),
        (b"version https://git-lfs.github.com/spec/v1\n", "a Git LFS pointer"),
        (gzip.compress(UTF8)[:-12], "the gzip data is damaged or cut short"),
        (bz2.compress(UTF8)[:-12] + b"x" * 12, "the bzip2 data is damaged or cut short"),
        (lzma.compress(UTF8)[:30] + b"x" * 60, "the xz data is damaged or cut short"),
        (TEXT.encode("utf-16")[:-1], ":3: this is not valid utf-16-le"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_named(save, content, cause):
    assert cause in message(save(content))


def test_what_cannot_be_opened_is_named(save, tmp_path):
    path = save("", "films.ttl")
    assert message(tmp_path / "film.ttl").endswith("film.ttl: no such file; did you mean 'films.ttl'?")
    assert message(tmp_path) == f"{tmp_path}: this is a folder, but a file is needed"
    assert "never fetched" in message("https://example.org/a.ttl")
    assert "parse_query" in message("SELECT * { ?s ?p ?o }")
    assert "cannot be read" in message("a\0b")
    assert message("") == "the file name is empty"
    assert message(path, "klingon").startswith("unknown encoding 'klingon'")
    assert message(path, "hex").startswith("unknown encoding 'hex'")
