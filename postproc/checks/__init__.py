"""One module a check: a study goes in, a result comes out."""
