"""What commands return: graphs, queries and tables that can write themselves."""

from logic_lgg.results.destination import format_for, format_named, opened, refuse_table, standard_output
from logic_lgg.results.report import Interrupted, Report
from logic_lgg.results.result import Result, coded_description, coded_origins
from logic_lgg.results.table import Table

__all__ = [
    "Interrupted",
    "Report",
    "Result",
    "Table",
    "coded_description",
    "coded_origins",
    "format_for",
    "format_named",
    "opened",
    "refuse_table",
    "standard_output",
]
