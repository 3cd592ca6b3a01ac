"""Questions asked of a result. Most change the document and assess it again."""
