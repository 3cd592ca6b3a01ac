"""The Tier 2 screening: whether a project needs a detailed assessment."""
