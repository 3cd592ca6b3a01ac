"""A sheet as it was typed, and its conversion to and from a document."""
