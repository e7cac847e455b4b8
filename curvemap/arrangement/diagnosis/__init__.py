"""Advice on a messy drawing. It measures in doubles, and never changes a map."""
