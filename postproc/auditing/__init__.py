"""The audit of a submission, in four stages: read, understand, verify, explain."""
