"""Spreadsheet files. python-calamine reads the values; a module for each format finds the rest."""
