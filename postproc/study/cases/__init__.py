"""The load cases: which are earthquakes, what each is used for, and the shears that they carry."""
