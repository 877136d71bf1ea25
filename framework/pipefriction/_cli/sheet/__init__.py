"""The calculation sheet: one page of HTML that needs no network, to print and file with a job."""
