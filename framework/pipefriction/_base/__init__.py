"""What every layer needs and that knows nothing of pipes: errors, names, numbers, units, text, files."""
