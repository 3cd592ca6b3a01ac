"""Projects: one Django app, with a package for each feature.

A feature's package holds its views, forms and URLs, and `urls.py` includes it. The modules beside the packages are
shared. Of those, only `demo` imports a feature.
"""
