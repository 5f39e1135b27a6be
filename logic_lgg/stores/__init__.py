"""Saturated graphs behind one interface: in memory, in a database or at an endpoint."""
