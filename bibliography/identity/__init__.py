"""What makes the site its editors' own: its name, logo, colour, home page and footer."""
