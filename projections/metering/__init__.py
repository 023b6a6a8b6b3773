"""How much was consumed on which days, from totals, readings, weights and interval data."""
