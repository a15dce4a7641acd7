"""Stage 2: cells to what the submission claims: its tables of stories, its parameters and its verdicts."""
