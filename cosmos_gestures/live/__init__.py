"""Reads a live container into Arrow, through the routes that Spark's reads take."""
