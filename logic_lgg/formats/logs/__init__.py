"""Queries as people keep them: access logs, tables, JSON, lists and folders. The content tells which."""

from logic_lgg.formats.logs.entries import Entry, Unusable, query_text
from logic_lgg.formats.logs.files import entries_of, log_files

__all__ = ["Entry", "Unusable", "entries_of", "log_files", "query_text"]
