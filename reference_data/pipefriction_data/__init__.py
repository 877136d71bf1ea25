"""Reference tables as CSV files. SOURCES.md credits each one."""
