"""A list of machines with no levels, as a foreman would text it, matched to library entries."""
