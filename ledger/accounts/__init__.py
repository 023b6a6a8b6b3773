"""The commands on one issuer's customer accounts."""
