"""Figures from frames and arrays. Nothing here reads the warehouse."""
