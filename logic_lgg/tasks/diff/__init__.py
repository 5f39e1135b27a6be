"""What each of two graphs or queries says that the other does not entail."""
