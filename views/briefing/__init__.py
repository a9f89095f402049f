"""The briefing and the workbook, the same from a page and from `yearclass report`."""
