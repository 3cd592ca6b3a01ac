"""The assessment document: what a user decides, and what can be wrong with it."""
