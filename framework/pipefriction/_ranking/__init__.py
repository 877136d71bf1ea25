"""`compare`, `validate` and `fit`, and the results that users hold."""
