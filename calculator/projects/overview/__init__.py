"""Pages that span features: a person's projects, and a project's home page and history."""
