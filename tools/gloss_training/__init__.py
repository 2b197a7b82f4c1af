"""Training of the network for unpunctuated notes, and of the weights for punctuated ones."""
