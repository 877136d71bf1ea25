"""Any solver's result made ready to show. All that is known of a field comes from its metadata."""
