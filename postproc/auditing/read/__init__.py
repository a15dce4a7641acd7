"""Stage 1: a file of any kind to sheets of cells that remember where they stand."""
