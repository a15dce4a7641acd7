"""How a result is judged: its status, the doubts that bear on it, and the conditions that it rests on."""
