"""The form on NumPy's arrays, for many members. No code is generated: a plan is a list of calls."""
