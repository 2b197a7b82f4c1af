"""Jobs that read, align, extract, store and index, and the workers that run them."""
