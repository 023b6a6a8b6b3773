"""Holding many issued bills against the law: for a settlement, a dry run or an act's impact."""
