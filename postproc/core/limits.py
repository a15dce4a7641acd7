"""The largest input that is read. docs/files.md states the same figures."""

FILE_BYTES = 500 * 2**20
UNPACKED_BYTES = 2 * 2**30
# Real exports unpack to between 5 and 30 times their size.
UNPACK_RATIO = 100
ROWS = 5_000_000
SHEET_ROWS = 2**20  # Excel's own
COLUMNS = 1_000
# A sheet is read as a full rectangle, so a far-off cell costs as much as a sheet filled up to it.
EMPTY_CELLS = 5_000_000
STORIES = 300
