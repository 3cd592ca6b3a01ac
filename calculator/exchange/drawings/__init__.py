"""Charts and plans, for the page and for reports."""
