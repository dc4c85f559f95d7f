"""The compiled search. It knows no files, ids or printing, and trusts its callers' arguments."""
