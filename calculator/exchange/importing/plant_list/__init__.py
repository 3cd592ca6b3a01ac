"""A plant list, as someone else laid it out."""
