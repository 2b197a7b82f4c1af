"""Signing in, and the editor's desk: upload, jobs, reports, review and corrections."""
