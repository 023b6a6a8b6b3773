"""Deciding which events a set of acts becomes, or why it is refused."""
