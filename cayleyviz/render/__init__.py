"""Scenes and results to matplotlib, MetaPost, CSV, HTML and text."""
