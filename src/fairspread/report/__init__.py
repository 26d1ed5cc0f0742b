"""The HTML report: one offline file, made from the published marts."""

from fairspread.report.page import write_report

__all__ = ["write_report"]
