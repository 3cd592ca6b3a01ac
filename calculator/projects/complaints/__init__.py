"""The register of complaints, visits and letter drops."""
