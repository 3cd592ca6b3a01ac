"""Views, a module for each group of routes."""
