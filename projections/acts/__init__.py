"""Which acts are on record, and on which days each one holds."""
