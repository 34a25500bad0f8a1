"""From bytes to text: archives, encodings, workbooks and XML."""
