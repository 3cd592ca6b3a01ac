"""Who is in a project: starting one, its members and invitations, and a person's own account."""
