"""What was measured on site, beside what was predicted."""
