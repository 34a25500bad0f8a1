"""What a browser or a program asks for: views, forms and the API."""
