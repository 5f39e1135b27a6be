"""What each of two inputs says that the other does not entail: all of it, or the most telling patterns."""
