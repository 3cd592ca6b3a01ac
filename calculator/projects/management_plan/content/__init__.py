"""What the plan says: each section’s starting text, figures and gaps, from the project."""
