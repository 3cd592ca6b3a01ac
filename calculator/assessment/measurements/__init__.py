"""What a meter really read: corrected, and judged by the limits of its own date and time."""
