"""Stage 4: one finding for each mistake, and an account of what was read."""
