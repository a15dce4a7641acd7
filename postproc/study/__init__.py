"""What the checks stand on: the building as the code sees it, its periods, its cases and their loads."""
