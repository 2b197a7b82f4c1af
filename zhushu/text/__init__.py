"""From bytes to text: decoding, file formats, character folding, chapters and sentences."""
