"""Equipment and the paths from it to each receiver, as every method takes them."""
