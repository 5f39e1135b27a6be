"""What resources of one graph have in common, as a rooted graph and as a query that finds more like them."""
