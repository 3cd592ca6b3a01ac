"""Each input of the document as text: how it is read, shown and compared."""
