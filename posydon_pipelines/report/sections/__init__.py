"""What each part of the page says, read from the warehouse. Each has a template of the same name."""
