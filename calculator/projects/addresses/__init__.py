"""The project's neighbours, which every Schedule shares."""
