"""The Delta side of the analytical store. The service decides what the rows are."""
