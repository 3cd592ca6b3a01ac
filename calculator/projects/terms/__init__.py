"""The conditions and limits that the manager sets, and the council's agreement to them."""
