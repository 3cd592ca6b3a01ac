"""What the calculator page shows, prepared for its templates.

There is a module for each card or panel. `page.Page` puts them together, and `regions` redraws the live parts.
"""
