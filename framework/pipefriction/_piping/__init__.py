"""The vocabulary of piping, its look-ups, and the path from a user's keys to a solver and back."""
