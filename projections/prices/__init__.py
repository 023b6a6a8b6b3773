"""Which figure applies to a tariff, a day and a customer."""
