"""Stage 3: each claim against its own inputs, the code and the exports."""
