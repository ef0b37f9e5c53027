"""From bytes to rows of text: archives, encodings, separators and workbooks."""
