//! What to write when an image, a file or a URL is pasted or dropped.
