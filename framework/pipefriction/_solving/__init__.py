"""From a user's keys or file to a solver, and back."""
